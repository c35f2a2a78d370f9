import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import type { Word } from "../support/pdf_words.ts";
import type { CodeServer } from "./code_server.ts";

const PATIENCE_MS = 120_000;

/** A window of VS Code, in a Chromium that reaches nothing but loopback. */
export class Workbench {
  private constructor(readonly browser: Browser, readonly page: Page) {}

  static async open(server: CodeServer, folder: string, options: BrowserContextOptions = {}) {
    const browser = await chromium.launch({
      executablePath: Deno.env.get("CHROMIUM") ?? "/usr/bin/chromium",
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 }, ...options });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${server.url}?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-item").first().waitFor();
    return new Workbench(browser, page);
  }

  /** The preview's page, which is two frames down. */
  get preview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get statusItem() {
    return this.page.locator('[id="syncline.syncline.status"]');
  }

  get popUps() {
    return this.page.locator(".notification-toast");
  }

  tab(name: string) {
    return this.page.locator(`.tab[aria-label^="${name}"]`);
  }

  async reload() {
    await Promise.all([
      this.page.waitForEvent("load"),
      this.run("Developer: Reload Window"),
    ]);
  }

  /** Brings up a command in the palette, where Enter runs it. */
  offer(title: string) {
    return this.#offer(`>${title}`, title);
  }

  async run(title: string) {
    await this.offer(title);
    await this.#field.press("Enter");
  }

  /** Through the explorer, since searching for a file needs ripgrep, which is a download. */
  async openFile(path: string) {
    for (const name of path.split("/")) {
      const row = this.page.locator(`.explorer-folders-view [role=treeitem][aria-label="${name}"]`);
      const isExpanded = await row.getAttribute("aria-expanded");
      if (isExpanded === "false") await row.click();
      if (isExpanded === null) await row.dblclick();
    }
    await this.hasFocusIn(path);
  }

  editor(path: string) {
    return this.page.locator(`.monaco-editor[data-uri$="/${path}"]`);
  }

  async hasFocusIn(path: string) {
    await this.editor(path).and(this.page.locator(".focused")).waitFor();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goTo(line: number, column: number) {
    await this.#offer(`:${line}:${column}`, `line ${line}`);
    await this.#field.press("Enter");
    await this.hasCursor(line, column);
  }

  async hasCursor(line: number, column: number) {
    const place = new RegExp(`Ln ${line}, Col ${column}\\b`);
    await this.page.locator('[id="status.editor.selection"]', { hasText: place }).waitFor();
  }

  /** A page of the PDF that is on screen. */
  sheet(page: number) {
    return this.preview.locator(`.front .page[data-page-number="${page}"]`);
  }

  /** The marks, in points on their pages, which are `paperWidth` wide. */
  marks(paperWidth: number): Promise<Omit<Word, "text">[]> {
    return this.preview.locator(".front .mark").evaluateAll(
      (marks, paperWidth) =>
        marks.map((mark) => {
          const sheet = mark.closest<HTMLElement>(".page")!;
          const [box, paper] = [
            mark.getBoundingClientRect(),
            sheet.getBoundingClientRect(),
          ];
          const [x, y, width, height] = [
            box.x - paper.x,
            box.y - paper.y,
            box.width,
            box.height,
          ]
            .map((pixels) => pixels * paperWidth / paper.width);
          return { page: Number(sheet.dataset.pageNumber), x, y, width, height };
        }),
      paperWidth,
    );
  }

  /** A palette that was opened before the extensions were read never lists their commands. */
  async #offer(text: string, row: string) {
    const found = this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: row });
    for (const deadline = Date.now() + PATIENCE_MS;; await this.press("Escape")) {
      try {
        await this.press("F1");
        await this.#field.fill(text, { timeout: 5000 });
        return await found.waitFor({ timeout: 5000 });
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }

  get #field() {
    return this.page.locator(".quick-input-box input");
  }

  [Symbol.asyncDispose]() {
    return this.browser.close();
  }
}
