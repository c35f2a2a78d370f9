// Runs Syncline with the Deno that came with it, on Windows.
//
// A .cmd file cannot do this job: cmd.exe reads &, % and ^ in the arguments before the file sees
// them, and programs that use no shell, as editors do, cannot start one. This hands its command
// line on unread. It uses no C library, so that it is a few kilobytes of our own code.

#include <windows.h>

// Tells windows_launcher.ts which source the program was built from.
__attribute__((used)) static const char source_digest[] = SOURCE_DIGEST;

// The limit of both a path and a command line.
#define LONGEST 32768

static WCHAR path[LONGEST], command[5 * LONGEST];

static void fail(const char *message) {
  DWORD written;
  WriteFile(GetStdHandle(STD_ERROR_HANDLE), message, lstrlenA(message), &written, NULL);
  ExitProcess(255);
}

// The folder above this program's own, after following any link to it.
static const WCHAR *install_folder(void) {
  GetModuleFileNameW(NULL, path, LONGEST);
  HANDLE self = CreateFileW(path, 0, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
  // Where this fails, as on some virtual drives, the path stays as it was.
  GetFinalPathNameByHandleW(self, path, LONGEST, 0);
  CloseHandle(self);

  int end = lstrlenW(path);
  for (int names = 2; names > 0 && end > 0;) names -= path[--end] == '\\';
  path[end] = 0;

  // \\?\C:\folder is C:\folder, and \\?\UNC\server\share is \\server\share.
  if (path[2] != '?') return path;
  if (path[5] == ':') return path + 4;
  path[6] = '\\';
  return path + 6;
}

// The command line after the program's name, in which a quote cannot be escaped.
static const WCHAR *arguments(void) {
  const WCHAR *rest = GetCommandLineW();
  for (BOOL quoted = FALSE; *rest && (quoted || (*rest != ' ' && *rest != '\t')); rest++) {
    if (*rest == '"') quoted = !quoted;
  }
  return rest;
}

// Whoever ends this program means to end Deno. What Deno starts, such as the daemon, lives on.
static void end_together(HANDLE process) {
  static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
  limits.BasicLimitInformation.LimitFlags =
      JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
  HANDLE job = CreateJobObjectW(NULL, NULL);
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job, process);
}

// Deno gets the console's Ctrl-C too, and decides what it means.
static BOOL WINAPI leave_to_deno(DWORD event) {
  return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

void launch(void) {
  const WCHAR *folder = install_folder();
  const WCHAR *parts[] = {
      L"\"", folder, L"\\lib\\deno.exe\" run -A",
      L" --config \"", folder, L"\\lib\\deno.json\"",
      L" \"", folder, L"\\lib\\cli.js\"", arguments(),
  };
  for (size_t i = 0; i < ARRAYSIZE(parts); i++) lstrcatW(command, parts[i]);
  SetEnvironmentVariableW(L"DENO_NO_UPDATE_CHECK", L"1");
  // Where there is no Node, Deno would put itself on the PATH of the user's editor under that name.
  SetEnvironmentVariableW(L"DENO_DISABLE_NODE_SHIM", L"1");
  SetConsoleCtrlHandler(leave_to_deno, TRUE);

  static STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
  startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
  startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
  startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
  // With no console to inherit, Deno would be given a window.
  DWORD flags = CREATE_SUSPENDED | (GetConsoleCP() ? 0 : CREATE_NO_WINDOW);
  PROCESS_INFORMATION deno;
  if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, flags, NULL, NULL, &startup, &deno)) {
    fail("syncline: cannot start ..\\lib\\deno.exe. Keep the bin and lib folders together.\r\n");
  }
  end_together(deno.hProcess);
  ResumeThread(deno.hThread);

  DWORD status = 255;
  WaitForSingleObject(deno.hProcess, INFINITE);
  GetExitCodeProcess(deno.hProcess, &status);
  ExitProcess(status);
}
