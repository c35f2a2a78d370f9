import type { PageMatch } from "../../index/query.ts";
import type { Mark, State } from "../messages.ts";
import type { PageHost } from "./host.ts";
import type { ScrollLink } from "./scroll_link.ts";
import type { Stage } from "./stage.ts";

/** A mark and a scroll that are this close in time come from one key, such as Page Down. */
const TOGETHER_MS = 250;

/** Shows the editor's cursor, selection and scrolling, once their edition is on stage. */
export class Follower {
  #stage: Stage;
  #link: ScrollLink;
  #hasPlace: boolean;
  #state: State | undefined;
  /** The last search and the last scroll that were dealt with. */
  #serials: { mark?: number; top?: number } = {};
  /** The last mark, which may have been drawn on an earlier edition. */
  #drawn = { key: "", matches: [] as PageMatch[] };
  /** What the last search asked to see. */
  #sought = { at: -Infinity, matches: [] as PageMatch[] };

  constructor(host: PageHost, stage: Stage, link: ScrollLink) {
    this.#stage = stage;
    this.#link = link;
    this.#hasPlace = host.load()?.place !== undefined;
    stage.events.addEventListener("edition", () => this.#follow());
  }

  show(state: State): void {
    // What is older than the page does not take the reader from a restored place.
    if (this.#hasPlace && this.#stage.front.edition === null) {
      this.#serials = { mark: state.mark?.serial, top: state.top?.serial };
    }
    this.#state = state;
    this.#follow();
  }

  async #follow(): Promise<void> {
    await this.#stage.visible();
    const { edition, mark, top } = this.#state!;
    if (edition !== this.#stage.front.edition) return;
    if (top) this.#scroll(top);
    if (mark) this.#mark(mark);
  }

  #scroll({ serial, matches: [top] }: Mark): void {
    const isNew = serial !== this.#serials.top;
    this.#serials.top = serial;
    if (!isNew || !top || !this.#link.isOn) return;
    this.#stage.front.scroller.bringToTop(top);
    if (performance.now() - this.#sought.at < TOGETHER_MS) this.#reveal(this.#sought.matches);
  }

  #mark({ serial, matches }: Mark): void {
    const pane = this.#stage.front;
    const key = JSON.stringify([pane.edition, serial, matches]);
    if (key === this.#drawn.key) return;
    const before = this.#drawn.matches;
    this.#drawn = { key, matches };
    pane.marks.draw(matches);
    if (serial !== this.#serials.mark) {
      this.#serials.mark = serial;
      this.#sought = { at: performance.now(), matches: movingPart(before, matches) };
      this.#reveal(this.#sought.matches);
    } else if (before.some((match) => pane.scroller.isInSight(match))) {
      // A rebuild has moved what the reader was looking at.
      this.#reveal(matches);
    }
  }

  /** While the two scroll together, a long way round would soon be undone by the next scroll. */
  #reveal(matches: PageMatch[]): void {
    this.#stage.front.scroller.reveal(matches, this.#link.isOn ? "nearest" : "middle");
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
  // A footnote in a selection comes last on its page, while the selection grows above it.
  const old = new Set(before.map((match) => JSON.stringify(match)));
  const added = now.filter((match) => !old.has(JSON.stringify(match)));
  const moved = added.length > 0 ? added : now;
  if (startStays === endStays) return moved;
  return startStays ? moved.slice(-1) : moved.slice(0, 1);
}
