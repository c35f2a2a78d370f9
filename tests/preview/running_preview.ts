import assert from "node:assert/strict";
import type { State } from "../../src/preview/messages.ts";
import { CLI, eventually, isolated, stoppingDaemon } from "../support/processes.ts";
import type { Folder } from "../support/project.ts";

/** The real command, with the daemon that it starts in a temporary folder. */
export class RunningPreview {
  private constructor(
    readonly folder: Folder,
    readonly child: Deno.ChildProcess,
    readonly url: string,
  ) {}

  static async start(
    folder: Folder,
    args = ["paper.pdf", "--no-open"],
    { command = [Deno.execPath(), "run", "-A", CLI], env = {} } = {},
  ) {
    const child = new Deno.Command(command[0], {
      args: [...command.slice(1), "preview", "--json", ...args],
      cwd: folder.root,
      env: isolated(folder, env),
      stdin: "null",
      stdout: "piped",
    }).spawn();
    const { value } = await child.stdout.values({ preventCancel: true }).next();
    const printed = new TextDecoder().decode(value);
    assert.match(printed, /^\{"url":/);
    return new RunningPreview(folder, child, JSON.parse(printed).url);
  }

  async state(): Promise<State> {
    const events = (await fetch(`${this.url}events`)).body!.pipeThrough(new TextDecoderStream());
    for await (const event of events) return JSON.parse(/^data: (.*)/.exec(event)![1]);
    assert.fail("the stream ended");
  }

  /** Waits for a state that has these fields. */
  reaches(wanted: Partial<State>) {
    return eventually(`the preview has ${JSON.stringify(wanted)}`, async () => {
      const state = await this.state();
      const isReached = Object.entries(wanted).every(([key, is]) => state[key as "name"] === is);
      return isReached ? state : undefined;
    });
  }

  post(edition: number, body: BodyInit, part = "click") {
    return fetch(`${this.url}editions/${edition}/${part}`, { method: "POST", body });
  }

  async click(edition: number, point: object) {
    return await (await this.post(edition, JSON.stringify(point))).json();
  }

  async [Symbol.asyncDispose]() {
    this.child.kill();
    await this.child.status;
    await stoppingDaemon(this.folder)[Symbol.asyncDispose]();
  }
}
