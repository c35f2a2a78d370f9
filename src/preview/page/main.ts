import { AnswerBar } from "./answer_bar.ts";
import { byId } from "./dom.ts";
import { FindBar } from "./find_bar.ts";
import { Follower } from "./follower.ts";
import { listenToKeys, listenToMouse } from "./gestures.ts";
import type { PageHost } from "./host.ts";
import { ScrollLink } from "./scroll_link.ts";
import { Stage } from "./stage.ts";
import { keepTheme } from "./theme.ts";
import { Toolbar } from "./toolbar.ts";

/** Brings `index.html` to life. */
export function start(host: PageHost): void {
  document.documentElement.classList.toggle("embedded", host.isEmbedded);
  keepTheme(host);
  const stage = new Stage(host, byId("stage"));
  const toolbar = new Toolbar(stage);
  const follower = new Follower(host, stage, new ScrollLink(host, stage));
  const parts = { host, stage, answers: new AnswerBar(host), find: new FindBar(stage) };
  listenToMouse(parts);
  listenToKeys(parts);
  host.followState((state) => {
    toolbar.show(state);
    if (!state) return;
    byId("attach").hidden = state.hasEditor;
    stage.show(state.edition);
    follower.show(state);
  });
}
