import type { PageMatch } from "../../index/query.ts";
import type { Mark, State } from "../messages.ts";
import type { PageHost } from "./host.ts";
import type { Stage } from "./stage.ts";

/** Shows the editor's cursor or selection, once the edition that it is for is on stage. */
export class Follower {
  #stage: Stage;
  #state: State | undefined;
  /** The last mark that was drawn, on whichever edition. */
  #mark: Mark | undefined;
  #drawn = "";
  /** A search that is older than the page does not take the reader from a restored place. */
  #oldSerial: number | undefined;
  #hasPlace: boolean;

  constructor(host: PageHost, stage: Stage) {
    this.#stage = stage;
    this.#hasPlace = host.load()?.place !== undefined;
    stage.events.addEventListener("edition", () => this.#follow());
  }

  show(state: State): void {
    if (!this.#state && this.#hasPlace) this.#oldSerial = state.mark?.serial;
    this.#state = state;
    this.#follow();
  }

  async #follow(): Promise<void> {
    await this.#stage.visible();
    const { edition, mark } = this.#state!;
    if (mark && edition === this.#stage.front.edition) this.#draw(mark);
  }

  #draw(mark: Mark): void {
    const pane = this.#stage.front;
    const key = JSON.stringify([pane.edition, mark]);
    if (key === this.#drawn) return;
    const before = this.#mark?.matches ?? [];
    const isNew = mark.serial !== (this.#mark?.serial ?? this.#oldSerial);
    [this.#mark, this.#drawn] = [mark, key];
    pane.marks.draw(mark.matches);
    // What a rebuild has moved is followed only by a reader who was looking at it.
    if (isNew) pane.reveal(movingPart(before, mark.matches));
    else if (before.some((match) => pane.isInSight(match))) pane.reveal(mark.matches);
  }
}

/** The end at which a selection grows or shrinks, or else all of it. */
function movingPart(before: PageMatch[], now: PageMatch[]): PageMatch[] {
  const stays = (end: 0 | -1, edge: (match: PageMatch) => number): boolean => {
    const [a, b] = [before.at(end), now.at(end)];
    return !!a && !!b && a.page === b.page && Math.abs(edge(a) - edge(b)) < 1 &&
      a.y < b.y + b.height && b.y < a.y + a.height;
  };
  const [startStays, endStays] = [stays(0, ({ x }) => x), stays(-1, ({ x, width }) => x + width)];
  if (startStays === endStays) return now;
  return startStays ? now.slice(-1) : now.slice(0, 1);
}
