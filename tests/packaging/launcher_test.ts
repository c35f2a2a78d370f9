import assert from "node:assert/strict";
import { isLauncherCurrent } from "../../packaging/windows_launcher.ts";

Deno.test("the committed syncline.exe was built from today's source", () => {
  assert(isLauncherCurrent(), "run `deno task package win32-x64`, and commit syncline.exe");
});
