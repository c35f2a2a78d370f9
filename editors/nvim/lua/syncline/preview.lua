-- Runs `syncline preview`, once for each PDF. Neovim ends its jobs when it exits.

local run = require("syncline.job")

local M = {}

local running = {}

local function tell(message, level)
  vim.notify("syncline: " .. message, level or vim.log.levels.INFO)
end

local function system_opener()
  return vim.fn.has("mac") == 1 and "open" or vim.fn.has("win32") == 1 and "explorer" or "xdg-open"
end

local function show_again(url, options)
  tell("the preview is at " .. url)
  if not vim.tbl_contains(options.preview_args, "--no-open") then
    local opener = vim.env.BROWSER or system_opener()
    pcall(vim.fn.jobstart, { opener, url }, { detach = true })
  end
end

--- Starts the preview, or opens the one that runs. Calls back once it listens.
function M.open(pdf, options, callback)
  if running[pdf] then
    if running[pdf].url then
      show_again(running[pdf].url, options)
      callback()
    end
    return
  end
  local command = vim.list_extend(vim.deepcopy(options.command), { "preview", pdf, "--json" })
  vim.list_extend(command, options.socket and { "--socket", options.socket } or {})
  vim.list_extend(command, options.preview_args)
  -- The first preview has the port that was asked for, and of two flags the last counts.
  vim.list_extend(command, next(running) and { "--port", "0" } or {})
  local preview = {}
  running[pdf] = preview
  preview.job = run(command, function(_, problem)
    if running[pdf] == preview then
      running[pdf] = nil
      if problem and problem ~= "" and vim.v.exiting == vim.NIL then
        tell(problem, vim.log.levels.WARN)
      end
    end
  end, function(printed)
    local url = not preview.url and printed:match('^{"url":"(.-)"}')
    if url then
      preview.url = url
      tell("the preview is at " .. url)
      callback()
    end
  end)
end

function M.is_open(pdf)
  return running[pdf] ~= nil
end

function M.stop_all()
  for pdf, preview in pairs(running) do
    running[pdf] = nil
    vim.fn.jobstop(preview.job)
  end
end

return M
