import type { Click, ClickReply } from "../messages.ts";
import { byId } from "./dom.ts";
import type { PageHost } from "./host.ts";

/** What to say of an answer that is not to the word. */
const CAVEATS = { word: "", line: "to the line", near: "nearby" };

/** Asks where a point came from, and shows the answer. */
export class AnswerBar {
  #host: PageHost;
  #questions = 0;

  constructor(host: PageHost) {
    this.#host = host;
  }

  async ask(edition: number, point: Click): Promise<void> {
    const question = ++this.#questions;
    const reply = await this.#post(edition, point)
      .catch(() => ({ refusal: "syncline preview cannot be reached" }));
    if (question === this.#questions) this.#show(reply);
  }

  #show(reply: ClickReply): void {
    byId("answer").hidden = "refusal" in reply;
    byId("hint").hidden = !("refusal" in reply);
    if ("refusal" in reply) return void (byId("hint").textContent = reply.refusal);
    const { file, line, column, precision, stale, excerpt } = reply;
    byId("position").textContent = [file, line, column].filter(Boolean).join(":");
    byId("caveat").textContent = [CAVEATS[precision], stale && "may be out of date"]
      .filter(Boolean).join(", ");
    for (const part of ["before", "word", "after"] as const) {
      byId(part).textContent = excerpt?.[part] ?? "";
    }
    const [shown, word] = [byId("excerpt"), byId("word")];
    shown.scrollLeft = word.offsetLeft + word.offsetWidth / 2 - shown.clientWidth / 2;
    shown.classList.toggle("cut", shown.scrollLeft > 0);
  }

  async #post(edition: number, point: Click): Promise<ClickReply> {
    const request = { method: "POST", body: JSON.stringify(point) } as const;
    const response = await this.#host.fetch(`editions/${edition}/click`, request);
    return response.ok ? await response.json() : { refusal: await response.text() };
  }
}
