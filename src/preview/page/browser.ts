// Starts the page in a browser's tab.

import type { State } from "../messages.ts";
import type { Theme, View } from "./host.ts";
import { start } from "./main.ts";

/** Names this preview among others that had the same port before. */
const KEY = location.pathname;

start({
  isEmbedded: false,
  workerSrc: "pdfjs/legacy/build/pdf.worker.mjs",
  fetch: (path, init) => fetch(path, init),
  followState,
  followTheme,
  load,
  save,
});

/**
 * A browser allows a server only six connections, so hidden tabs let go of their streams. One keeps
 * it, or an editor would take the preview for closed and open another tab.
 */
function followState(onState: (state: State | undefined) => void): void {
  let stream: EventSource | undefined;
  let isKeeper = false;
  const follow = (): void => {
    if (document.hidden && !isKeeper) {
      stream?.close();
      stream = undefined;
    } else if (!stream || stream.readyState === EventSource.CLOSED) {
      stream = new EventSource("events");
      stream.onmessage = ({ data }) => onState(JSON.parse(data));
      stream.onerror = () => onState(undefined);
    }
  };
  document.addEventListener("visibilitychange", follow);
  follow();
  navigator.locks.request(KEY, () => {
    isKeeper = true;
    follow();
    return new Promise(() => {});
  });
}

function followTheme(onTheme: (theme: Theme) => void): void {
  const darkness = matchMedia("(prefers-color-scheme: dark)");
  const tell = (): void => onTheme(darkness.matches ? "dark" : "light");
  darkness.addEventListener("change", tell);
  tell();
}

/** The place is one tab's, and the theme is for all that come to this port. */
function load(): View {
  const theme = localStorage.getItem("theme") ?? undefined;
  return { ...JSON.parse(sessionStorage.getItem(KEY) ?? "{}"), theme };
}

function save({ theme, ...view }: View): void {
  sessionStorage.setItem(KEY, JSON.stringify(view));
  if (theme) localStorage.setItem("theme", theme);
  else localStorage.removeItem("theme");
}
