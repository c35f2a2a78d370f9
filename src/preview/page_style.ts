export const STYLE = `
:root {
  color-scheme: light dark;
  --desk: light-dark(#e9ebef, #121418);
  --bar: light-dark(#fbfbfc, #1b1e24);
  --edge: light-dark(#d5d9e0, #2e333c);
  --hover: light-dark(#eceef2, #2a2f38);
  --ink: light-dark(#20252e, #dde1e8);
  --faint: light-dark(#626b7a, #939cab);
  --accent: light-dark(#2458c5, #8ab4ff);
  --marker: light-dark(#ffd95e, #6b5310);
  --lift: 0 6px 24px light-dark(#1a203029, #0009);
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  &[data-theme="light"] { color-scheme: light; }
  &[data-theme="dark"] { color-scheme: dark; }
}

body {
  margin: 0;
  height: 100dvh;
  display: grid;
  grid-template: auto 1fr auto / minmax(0, 1fr);
  overflow: hidden;
  background: var(--desk);
  color: var(--ink);
  font: 13px/1.45 system-ui, "Segoe UI", "DejaVu Sans", sans-serif;
}
[hidden], #problem:empty, #caveat:empty, #word:empty { display: none !important; }
code, pre, kbd { font: 12.5px/1.5 var(--mono); }
.faint { color: var(--faint); white-space: nowrap; font-variant-numeric: tabular-nums; }
.group { display: flex; align-items: center; gap: 2px; min-width: 0; }

:is(header, search, footer) {
  button, input {
    box-sizing: border-box;
    height: 28px;
    border: 0;
    border-radius: 6px;
    background: none;
    color: inherit;
    font: inherit;
    &:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
  }
  button { flex: none; padding: 0 6px; cursor: pointer; &:hover { background: var(--hover); } }
  input { padding: 0 8px; background: var(--hover); }
  svg {
    display: block;
    width: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
}

header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto 1fr;
  gap: 12px;
  padding: 6px 8px 6px 16px;
  border-bottom: 1px solid var(--edge);
  background: var(--bar);
  > :last-child { justify-content: end; min-width: max-content; }
  h1 { margin: 0 10px 0 0; font: inherit; font-weight: 600; }
  h1 { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .rule { height: 16px; margin: 0 6px 0 12px; border-left: 1px solid var(--edge); }
  #page { width: 46px; height: 24px; margin-right: 4px; padding: 0; text-align: center; }
  #zoom { min-width: 50px; font-variant-numeric: tabular-nums; }
  .empty & #navigation { visibility: hidden; }
}

#status {
  --light: #8a93a3;
  display: flex;
  align-items: center;
  gap: 6px;
  color: var(--faint);
  font-size: 12px;
  white-space: nowrap;
  &::before { content: ""; width: 7px; height: 7px; border-radius: 50%; background: var(--light); }
  &[data-sign="ready"] { --light: #2fa365; }
  &[data-sign="building"], &[data-sign="unsynced"] { --light: #e5a00d; }
  &[data-sign="failed"] { --light: #e5484d; }
}

main { position: relative; }
#stage, .pane, #waiting, .marks { position: absolute; inset: 0; }
#stage { isolation: isolate; }
.pane {
  overflow: auto scroll;
  outline: none;
  scroll-padding-top: 30%;
  scrollbar-color: light-dark(#b9bfca, #414855) transparent;
  visibility: hidden;
  &.front { visibility: visible; }
}
#stage .page {
  margin: 16px auto;
  box-shadow: 0 0 0 1px light-dark(#1a203014, #2e333c), 0 2px 8px light-dark(#1a20301f, #0006);
  &::after { content: none; }
}
#stage .highlight { background: #3d8bff38; &.selected { background: #ff7a1a66; } }
/* PDF.js disables links while text is selected, which after a double click it is. */
#stage .textLayer:not(:active) ~ .annotationLayer section { pointer-events: auto; }
[data-theme="dark"] #stage {
  .page { background: #1f1f1f; }
  .canvasWrapper { filter: invert(0.88) hue-rotate(180deg); }
  .mark { mix-blend-mode: screen; background: #5c4400; outline-color: #5c4400; }
}

.marks { pointer-events: none; }
.mark {
  position: absolute;
  border-radius: 1px;
  background: #ffd95e;
  outline: 2px solid #ffd95e;
  mix-blend-mode: multiply;
  &:not(.word) { opacity: 0.45; }
  @media (forced-colors: active) { mix-blend-mode: normal; background: none; }
}

#waiting {
  display: none;
  place-content: center;
  padding: 24px;
  text-align: center;
  color: var(--faint);
  h2 { margin: 0; color: var(--ink); font-size: 17px; font-weight: 600; overflow-wrap: anywhere; }
  .empty:has(#status[data-sign="waiting"]) & { display: grid; }
}

#problem, search, #help {
  box-sizing: border-box;
  max-width: calc(100% - 24px);
  border: 1px solid var(--edge);
  border-radius: 9px;
  background: var(--bar);
  color: var(--ink);
  box-shadow: var(--lift);
}
#problem { position: absolute; bottom: 12px; left: 12px; margin: 0; padding: 8px 12px; }
search {
  position: absolute;
  top: 8px;
  right: 20px;
  padding: 5px;
  input { min-width: 0; width: 180px; }
  #matches { min-width: 64px; font-size: 12px; text-align: center; }
}

footer {
  display: flex;
  align-items: center;
  gap: 12px;
  height: 40px;
  padding: 0 8px 0 16px;
  border-top: 1px solid var(--edge);
  background: var(--bar);
  p { flex: 1; min-width: 0; margin: 0; }
  #hint { color: var(--faint); line-height: 1.25; }
  #answer { display: flex; align-items: baseline; gap: 2px 14px; }
  #position { max-width: 60%; flex: none; overflow: hidden; text-overflow: ellipsis; }
  #position, #attach { color: var(--accent); white-space: nowrap; }
  #caveat { color: var(--faint); font-size: 12px; white-space: nowrap; }
  #excerpt {
    position: relative;
    flex: 1;
    overflow: hidden;
    white-space: pre;
    mask: linear-gradient(90deg, var(--start, #000), #000 24px calc(100% - 24px), #0000);
    &.cut { --start: #0000; }
  }
  mark { padding: 1px 2px; border-radius: 3px; background: var(--marker); color: inherit; }
}

#help {
  inset: 48px 12px auto auto;
  width: 440px;
  max-height: calc(100dvh - 100px);
  padding: 2px 18px 6px;
  h2 { margin: 16px 0 8px; font-size: 14px; font-weight: 600; }
  p { margin: 10px 0 5px; color: var(--faint); }
  pre { margin: 0; padding: 7px 10px; overflow: auto; border-radius: 6px; background: var(--hover); }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: 7px 18px; color: var(--faint); }
  dd { margin: 0; }
  kbd { padding: 1px 5px; border: 1px solid var(--edge); border-radius: 4px; color: var(--ink); }
}

@media (width < 600px) {
  header { grid-template-columns: minmax(0, 1fr) auto auto; gap: 4px; padding-left: 12px; }
  header :is(.rule, #zoom-in, #zoom-out, #zoom) { display: none; }
  #help pre { white-space: pre-wrap; }
  #status[data-sign="ready"] { font-size: 0; }
  footer {
    height: 52px;
    padding-left: 12px;
    #answer { flex-wrap: wrap; }
    #position { max-width: 100%; }
    #excerpt { flex-basis: 100%; }
    #answer:not([hidden]) + #attach { display: none; }
  }
}
`;
