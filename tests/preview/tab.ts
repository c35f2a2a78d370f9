import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import type { Word } from "../support/pdf_words.ts";

/** The preview in a Chromium of its own. */
export class Tab {
  /** What the page threw or logged as an error, and every address that it asked for. */
  readonly errors: string[] = [];
  readonly requests: string[] = [];

  private constructor(readonly browser: Browser, readonly page: Page) {
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("request", (request) => this.requests.push(request.url()));
  }

  static async open(url: string, options: BrowserContextOptions = {}) {
    const browser = await chromium.launch({
      executablePath: Deno.env.get("CHROMIUM") ?? "/usr/bin/chromium",
      // Lets the benchmark collect the garbage of a worker.
      args: ["--js-flags=--expose-gc"],
    });
    const viewport = { width: 1000, height: 800 };
    const tab = new Tab(browser, await browser.newPage({ viewport, ...options }));
    await tab.page.goto(url);
    return tab;
  }

  /** A page of the PDF that is on screen. */
  sheet(page: number) {
    return this.page.locator(`.front .page[data-page-number="${page}"]`);
  }

  /** Waits until a page has been drawn, and has a text. */
  async shows(page: number, text: string) {
    await this.sheet(page).locator(".textLayer", { hasText: text }).waitFor();
  }

  async goToPage(page: number) {
    await this.page.keyboard.type(`g${page}\n`);
    await this.sheet(page).locator("canvas").first().waitFor();
  }

  /** Where a box is in the window, given in points on a page that is shown `width` points wide. */
  async boxOf(box: Omit<Word, "text">, width: number) {
    const sheet = (await this.sheet(box.page).boundingBox())!;
    const scale = sheet.width / width;
    const [x, y] = [sheet.x + box.x * scale, sheet.y + box.y * scale];
    return { x, y, width: box.width * scale, height: box.height * scale, scale };
  }

  scrollTop() {
    return this.page.locator(".front").evaluate((pane) => pane.scrollTop);
  }

  [Symbol.asyncDispose]() {
    return this.browser.close();
  }
}
