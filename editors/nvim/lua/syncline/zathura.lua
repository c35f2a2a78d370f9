-- Shows an answer in zathura, through D-Bus.

local page_view = require("syncline.page_view")
local run = require("syncline.job")
local uv = vim.uv or vim.loop

local M = {}

local RETRY_MS = 250
local MOST_RETRIES = 40
local ZATHURA = "org.pwmt.zathura"
local BUS = "org.freedesktop.DBus"

--- Before this release, HighlightRects frees the rectangles before they are drawn, and often
--- crashes: https://github.com/pwmt/zathura/issues/720
local FIRST_SOUND_RELEASE = 20260510

local function call(destination, object, method, arguments, callback)
  local command = { "gdbus", "call", "--session", "--timeout", "5", "--dest", destination }
  vim.list_extend(command, { "--object-path", object, "--method", method })
  run(vim.list_extend(command, arguments), callback)
end

local function warn(message)
  vim.notify("syncline: cannot show the PDF in zathura: " .. message, vim.log.levels.WARN)
end

local function tell(name, method, arguments, callback)
  call(name, "/org/pwmt/zathura", ZATHURA .. "." .. method, arguments, function(_, problem)
    if problem then
      warn(problem)
    elseif callback then
      callback()
    end
  end)
end

local function property(name, key, callback)
  call(name, "/org/pwmt/zathura", BUS .. ".Properties.Get", { ZATHURA, key }, function(reply)
    callback(reply or "")
  end)
end

--- Calls back with the bus name of the zathura that shows a PDF, or with nil.
local function find(pdf, callback)
  call(BUS, "/org/freedesktop/DBus", BUS .. ".ListNames", {}, function(names, problem)
    if not names then
      return warn(problem)
    end
    local next_name = names:gmatch("org%.pwmt%.zathura%.PID%-%d+")
    local function try(name)
      if not name then
        return callback(nil)
      end
      property(name, "filename", function(reply)
        -- The reply reads (<'/a/b.pdf'>,).
        local shown = (reply:match("^%(<['\"](.*)['\"]>,%)") or ""):gsub("\\(.)", "%1")
        if uv.fs_realpath(shown) == uv.fs_realpath(pdf) then
          callback(name)
        else
          try(next_name())
        end
      end)
    end
    try(next_name())
  end)
end

local function highlight_word(name, matches, query)
  local page = matches[1].page
  page_view(query.output, page, function(edges_of)
    local rectangles = {}
    for _, match in ipairs(matches) do
      if match.page == page then
        table.insert(rectangles, ("(%f,%f,%f,%f)"):format(edges_of(match)))
      end
    end
    local list = "[" .. table.concat(rectangles, ",") .. "]"
    tell(name, "HighlightRects", { tostring(page - 1), list, "[]" })
  end)
end

--- Lets zathura highlight the line by its own search, and corrects the page if that is wrong.
local function highlight_line(name, matches, query)
  local input = '"' .. query.input:gsub('[\\"]', "\\%0") .. '"'
  local page = tostring(matches[1].page - 1)
  -- zathura counts lines and columns from 0, like pages.
  tell(name, "SynctexView", { input, tostring(query.line - 1), "0" }, function()
    property(name, "pagenumber", function(reply)
      if reply:match("uint32 (%d+)") ~= page then
        tell(name, "GotoPage", { page })
      end
    end)
  end)
end

local function can_draw_rectangles(options, callback)
  if options.zathura_rectangles ~= nil then
    return callback(options.zathura_rectangles)
  end
  run({ "zathura", "--version" }, function(printed)
    local year, month, day = (printed or ""):match("zathura (%d+)%.(%d+)%.(%d+)")
    local release = year and year * 10000 + month * 100 + day or 0
    options.zathura_rectangles = release >= FIRST_SOUND_RELEASE
    callback(options.zathura_rectangles)
  end)
end

--- Opens the PDF, if no zathura shows it yet, and highlights the best page's matches.
function M.show(pdf, matches, query, options)
  if not uv.fs_realpath(pdf) then
    return warn(pdf .. " does not exist; build it")
  end
  local function attempt(highlight, retries)
    find(pdf, function(name)
      if name then
        return highlight(name, matches, query)
      elseif retries == MOST_RETRIES then
        return warn("it did not open " .. pdf)
      elseif retries == 0 and not pcall(vim.fn.jobstart, { "zathura", pdf }, { detach = true }) then
        return warn("it is not installed; install it, or set the viewer option")
      end
      vim.defer_fn(function()
        attempt(highlight, retries + 1)
      end, RETRY_MS)
    end)
  end
  can_draw_rectangles(options, function(can)
    attempt(can and highlight_word or highlight_line, 0)
  end)
end

return M
