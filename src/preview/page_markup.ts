// The page's markup is the same for every document. Names and sources reach it only as text nodes.

export const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<rect width="16" height="16" rx="3.5" fill="#27303f"/>
<path d="M3.5 4.5h9M3.5 8h1.5M3.5 11.5h6" stroke="#fff" stroke-width="1.3" stroke-linecap="round"/>
<rect x="7" y="6.5" width="6" height="3" rx="1" fill="#ffc53d"/>
</svg>`;

function button(id: string, label: string, path: string, attributes = ""): string {
  return `<button id="${id}" title="${label}" aria-label="${label}" ${attributes}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg></button>`;
}

const LENS = "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0ZM10.3 10.3l3.4 3.4";
const MOON = "M13.5 9.5a5.7 5.7 0 1 1-7-7 5.2 5.2 0 0 0 7 7Z";
const QUESTION = "M5.3 5.6a2.7 2.7 0 1 1 4.2 2.3C8.6 8.5 8 9 8 10.2M8 13v.1";

export const MARKUP: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Syncline</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="pdfjs/legacy/web/pdf_viewer.css">
<link rel="stylesheet" href="page.css">
<script type="module" src="page.js"></script>
<body class="empty">
<header>
  <div class="group"><h1 id="name"></h1><span id="status" role="status"></span></div>
  <div class="group" id="navigation">
    <input id="page" inputmode="numeric" autocomplete="off" aria-label="Page" title="Page (g)">
    <span class="faint">/ <span id="pages"></span></span>
    <span class="rule"></span>
    ${button("zoom-out", "Zoom out (-)", "M3.5 8h9")}
    <button id="zoom" title="Fit the width (0)"></button>
    ${button("zoom-in", "Zoom in (+)", "M3.5 8h9M8 3.5v9")}
  </div>
  <div class="group">
    ${button("find", "Find (/)", LENS)}
    ${button("theme", "Light or dark (d)", MOON)}
    ${button("show-help", "Editors and keys (?)", QUESTION, 'popovertarget="help"')}
  </div>
</header>

<main>
  <div id="stage"></div>
  <div id="waiting">
    <h2>Waiting for <span id="awaited"></span></h2>
    <p>Run TeX with <code>-synctex=1</code>, and the PDF appears here.</p>
  </div>
  <p id="problem" role="alert"></p>
  <search id="find-bar" class="group" hidden>
    <input id="query" placeholder="Find" aria-label="Find" autocomplete="off">
    <span id="matches" class="faint" role="status"></span>
    ${button("find-previous", "Previous (Shift-Enter)", "M4 10l4-4 4 4")}
    ${button("find-next", "Next (Enter)", "M4 6l4 4 4-4")}
    ${button("find-close", "Close (Escape)", "M4 4l8 8M12 4l-8 8")}
  </search>
</main>

<footer aria-live="polite">
  <p id="hint">Double-click a word to find it in the source.</p>
  <p id="answer" hidden>
    <code id="position"></code><span id="caveat"></span>
    <code id="excerpt"><span id="before"></span><mark id="word"></mark><span id="after"></span></code>
  </p>
  <button id="attach" popovertarget="help" hidden>Attach an editor</button>
</footer>

<aside id="help" popover aria-label="Help">
  <h2>Attach an editor</h2>
  <p>In Neovim, with the plugin:</p>
  <pre>:SynclinePreview</pre>
  <p>To send clicks to any other editor, start the preview with its command:</p>
  <pre>syncline preview paper.pdf \\
  -x 'code --goto %{input}:%{line}:%{column+1}'</pre>
  <p>To mark the word at its cursor, have it run:</p>
  <pre>syncline view --broadcast \\
  -i LINE:COLUMN:FILE -o paper.pdf</pre>
  <h2>Keys</h2>
  <dl>
    <dt><kbd>Ctrl</kbd> or <kbd>⌘</kbd> click<dd>Go to the source
    <dt><kbd>Ctrl</kbd> <kbd>Enter</kbd><dd>Source of the selected or found text
    <dt><kbd>/</kbd> <kbd>n</kbd> <kbd>N</kbd><dd>Find, next, previous
    <dt><kbd>j</kbd> <kbd>k</kbd> <kbd>J</kbd> <kbd>K</kbd><dd>Scroll, turn the page
    <dt><kbd>g</kbd><dd>Go to a page
    <dt><kbd>+</kbd> <kbd>-</kbd> <kbd>0</kbd><dd>Zoom, fit the width
    <dt><kbd>d</kbd><dd>Light or dark
  </dl>
</aside>
`;
