// What the page needs of its surroundings: a browser's tab, or a view inside an editor.

import type { State } from "../messages.ts";

export type Theme = "light" | "dark";

/** Where the reader is, in terms that still hold when pages are added or change their size. */
export interface Place {
  scale: number;
  page: number;
  /** Pixels from that page's top to the window's. */
  top: number;
  left: number;
}

/** What outlives a reload of the page. It is plain JSON. */
export interface View {
  place?: Place;
  /** Whether the zoom follows the window's width. */
  isFitted?: boolean;
  /** The reader's choice, if it is not the host's. */
  theme?: Theme;
  /** Whether the editor and the PDF scroll together. */
  isLinked?: boolean;
}

export interface PageHost {
  /** Inside an editor, the focus, the history and the keys for zooming are the editor's. */
  isEmbedded: boolean;
  /** The address of PDF.js's worker. */
  workerSrc: string;
  /** Sends a request to the preview's server. The path is relative to its address. */
  fetch(path: string, init?: { method: "POST"; body: string }): Promise<Response>;
  /** Passes on each of the server's states, and `undefined` when it cannot be reached. */
  followState(onState: (state: State | undefined) => void): void;
  /** Tells the theme at once, and whenever it changes. */
  followTheme(onTheme: (theme: Theme) => void): void;
  load(): View | undefined;
  save(view: View): void;
}

export function remember(host: PageHost, change: View): void {
  host.save({ ...host.load(), ...change });
}
