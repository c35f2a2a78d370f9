import type { State } from "../messages.ts";
import { AnswerBar } from "./answer_bar.ts";
import { byId } from "./dom.ts";
import { FindBar } from "./find_bar.ts";
import { listenToKeys, listenToMouse } from "./gestures.ts";
import type { Pdfjs } from "./pdfjs.ts";
import { Stage } from "./stage.ts";
import { Toolbar } from "./toolbar.ts";

export function start(pdfjs: Pdfjs): void {
  const stage = new Stage(pdfjs, byId("stage"));
  const toolbar = new Toolbar(stage);
  const parts = { stage, answers: new AnswerBar(), find: new FindBar(stage) };
  listenToMouse(parts);
  listenToKeys(parts);
  followServer((state) => {
    toolbar.show(state);
    if (!state) return;
    byId("attach").hidden = state.hasEditor;
    stage.show(state);
  });
}

/** A hidden tab lets go of its stream: it cannot draw, and a browser allows a server only six. */
export function followServer(onState: (state: State | undefined) => void): void {
  let stream: EventSource | undefined;
  const follow = (): void => {
    stream?.close();
    if (document.hidden) return;
    stream = new EventSource("events");
    stream.onmessage = ({ data }) => onState(JSON.parse(data));
    stream.onerror = () => onState(undefined);
  };
  document.addEventListener("visibilitychange", follow);
  follow();
}
