// What the mouse and the keys do.

import type { Click } from "../messages.ts";
import type { AnswerBar } from "./answer_bar.ts";
import { byId } from "./dom.ts";
import type { FindBar } from "./find_bar.ts";
import type { PageHost } from "./host.ts";
import type { Pane } from "./pane.ts";
import { pointOn, selectionOn } from "./selection.ts";
import type { Stage } from "./stage.ts";

const KEY_SCROLL_PIXELS = 60;

/** A hand that means to hold the mouse still may move it this far. */
const TREMOR_PIXELS = 4;

type Keys = Record<string, () => void>;

export interface Parts {
  host: PageHost;
  stage: Stage;
  answers: AnswerBar;
  find: FindBar;
}

function ask({ stage, answers }: Parts, click: Click | undefined): void {
  if (click) answers.ask(stage.front.edition!, click);
}

/** The keyboard's click: on the selection, or else the text that was found, or else the middle. */
function askAtSelection(parts: Parts): void {
  const pane = parts.stage.front;
  const found = pane.element.querySelector(".highlight.selected")?.firstChild as Text | undefined;
  ask(parts, selectionOn(pane) ?? (found && pointOn(pane, found, 0)) ?? middleOf(pane));
}

function middleOf(pane: Pane): Click | undefined {
  const { left, top, width, height } = pane.element.getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2];
  const target = document.elementsFromPoint(x, y).find((other) => pane.element.contains(other));
  return target && pane.pointAt(target, x, y);
}

function isModified(event: MouseEvent): boolean {
  return event.ctrlKey || event.metaKey;
}

export function listenToMouse(parts: Parts): void {
  const { host, stage } = parts;
  const element = byId("stage");
  const askAt = ({ target, clientX, clientY }: MouseEvent): void =>
    ask(parts, stage.front.pointAt(target as Element, clientX, clientY));

  let wasDragged = false;
  element.addEventListener("mousedown", (down) => {
    const isOnPage = (down.target as Element).closest(".page") !== null;
    if (down.button !== 0 || isModified(down) || !isOnPage) return;
    addEventListener("mouseup", (up) => {
      wasDragged = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > TREMOR_PIXELS;
      // A double click selects a word too, but means a character.
      if (wasDragged || down.shiftKey || down.detail > 2) ask(parts, selectionOn(stage.front));
    }, { once: true });
  });
  element.addEventListener("dblclick", (event) => isModified(event) || wasDragged || askAt(event));
  // Captured, so as to come before a link's own handler.
  element.addEventListener("click", (event) => {
    if (isModified(event)) {
      event.preventDefault();
      event.stopPropagation();
      askAt(event);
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
    "s": press("link"),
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
