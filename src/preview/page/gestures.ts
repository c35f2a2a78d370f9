// What the mouse and the keys do.

import type { AnswerBar } from "./answer_bar.ts";
import { byId } from "./dom.ts";
import type { FindBar } from "./find_bar.ts";
import type { PageHost } from "./host.ts";
import type { Stage } from "./stage.ts";

const KEY_SCROLL_PIXELS = 60;

type Keys = Record<string, () => void>;

export interface Parts {
  host: PageHost;
  stage: Stage;
  answers: AnswerBar;
  find: FindBar;
}

function askAt({ stage, answers }: Parts, target: Element, x: number, y: number): void {
  const point = stage.front.pointAt(target, x, y);
  if (point) answers.ask(stage.front.edition!, point);
}

/** The keyboard's click: on the selection, or else the text that was found, or else the middle. */
function askAtSelection(parts: Parts): void {
  const pane = parts.stage.front.element;
  const selection = getSelection();
  const range = selection?.isCollapsed === false ? selection.getRangeAt(0) : undefined;
  const isOnPage = range && pane.contains(range.startContainer);
  const text = isOnPage ? range : pane.querySelector(".highlight.selected");
  const { left, top, width, height } = (text ?? pane).getClientRects()[0];
  const [x, y] = [left + (text ? Math.min(width, height) / 4 : width / 2), top + height / 2];
  const target = document.elementsFromPoint(x, y).find((element) => pane.contains(element));
  if (target) askAt(parts, target, x, y);
}

export function listenToMouse(parts: Parts): void {
  const { host, stage } = parts;
  const element = byId("stage");
  const isModified = (event: MouseEvent): boolean => event.ctrlKey || event.metaKey;
  const ask = ({ target, clientX, clientY }: MouseEvent): void =>
    askAt(parts, target as Element, clientX, clientY);

  element.addEventListener("dblclick", (event) => isModified(event) || ask(event));
  // Captured, so as to come before a link's own handler.
  element.addEventListener("click", (event) => {
    if (isModified(event)) {
      event.preventDefault();
      event.stopPropagation();
      ask(event);
    } else if (!host.isEmbedded && (event.target as Element).closest("[data-internal-link]")) {
      history.replaceState(stage.front.place, "");
      history.pushState(null, "");
    }
  }, { capture: true });
  addEventListener("popstate", ({ state }) => {
    if (state && stage.front.edition !== null) stage.front.place = state;
  });
  // A pinch on a touchpad comes as this too.
  element.addEventListener("wheel", (event) => {
    if (!isModified(event)) return;
    event.preventDefault();
    const pixels = Math.max(-20, Math.min(20, event.deltaY));
    stage.zoom(Math.exp(-pixels / 100), [event.clientX, event.clientY]);
  }, { passive: false });
}

export function listenToKeys(parts: Parts): void {
  const { host, stage, find } = parts;
  const press = (id: string) => (): void => byId(id).click();
  const zooming: Keys = {
    "+": press("zoom-in"),
    "=": press("zoom-in"),
    "-": press("zoom-out"),
    "0": press("zoom"),
  };
  const finding: Keys = { "f": () => find.open(), "Enter": () => askAtSelection(parts) };
  // An editor zooms its whole window on these keys, whatever the page does with them.
  const withControl = host.isEmbedded ? finding : { ...finding, ...zooming };
  const alone: Keys = {
    ...finding,
    ...zooming,
    "/": () => find.open(),
    "n": () => find.again(false),
    "N": () => find.again(true),
    "j": () => stage.front.element.scrollBy(0, KEY_SCROLL_PIXELS),
    "k": () => stage.front.element.scrollBy(0, -KEY_SCROLL_PIXELS),
    "J": () => stage.front.viewer.nextPage(),
    "K": () => stage.front.viewer.previousPage(),
    "g": () => byId("page").focus(),
    "d": press("theme"),
    "?": press("show-help"),
  };
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (key === "Escape") return find.close();
    const keepsKey = (event.target as Element).matches(
      key === "Enter" ? "input,button,a" : "input",
    );
    const action = ctrlKey || metaKey ? withControl[key] : keepsKey ? undefined : alone[key];
    if (!action || altKey) return;
    event.preventDefault();
    action();
  });
}
