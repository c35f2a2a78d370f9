local Client = require("syncline.client")
local Follow = require("syncline.follow")
local Texts = require("syncline.texts")
local cursor = require("syncline.cursor")
local marks = require("syncline.marks")
local pdf = require("syncline.pdf")
local preview = require("syncline.preview")
local view = require("syncline.view")

local M = {}

--- A first build may land in any folder, so it is looked for.
local LOOK_AGAIN_MS = 1000

local options = {
  command = { "syncline" },
  socket = nil,
  pdf = nil,
  build_folders = nil,
  viewer = nil,
  zathura_rectangles = nil,
  preview_args = {},
  follow = true,
}

local client, texts, timer
local is_following = false

--- The PDF that each attached buffer was last found in, or false.
local outputs = {}

local function warn(message)
  vim.notify("syncline: " .. message, vim.log.levels.WARN)
end

local function ask(method, output, place, more, callback)
  texts:send()
  local query = vim.tbl_extend("force", place, { output = output, columnEncoding = "utf-8" }, more)
  client:request(method, query, callback)
  return query
end

--- Broadcasts a place of a buffer. Returns the query.
local function mark(output, buffer, place, callback)
  marks.remember(output, buffer, place)
  return ask("forward", output, place, { broadcast = true }, callback)
end

--- The current buffer's PDF, unless a request now would start a daemon, or send a text on every key.
local function followed_output()
  return client and client:is_connected() and not texts.is_typing
    and outputs[vim.api.nvim_get_current_buf()]
end

local follow_cursor = Follow.new(function()
  local output = is_following and followed_output()
  return output and { output = output, place = cursor.place(), version = vim.b.changedtick }
end, function(at, done)
  mark(at.output, vim.api.nvim_get_current_buf(), at.place, done)
end)

local follow_top = Follow.new(view.top, function(top, done)
  local output = followed_output()
  if not (output and client:has("scrollForward")) then
    return done()
  end
  ask("scrollForward", output, top, {}, done)
end)

local function attach_unbuilt()
  for buffer, output in pairs(outputs) do
    if not output and client:is_connected() then
      M.attach(buffer)
    end
  end
end

local function on_event(event, params)
  if event == "connected" then
    texts:send_again()
  elseif event == "rebuilt" or event == "pdfWritten" then
    attach_unbuilt()
    local place = marks.recall(params.output)
    if place then
      ask("forward", params.output, place, { broadcast = true, passive = true })
    end
  elseif event == "inverse" and params.matches[1] then
    view.uncover()
    cursor.jump(params.matches[1], params.columnEncoding)
    follow_top:skip()
  elseif event == "scrollInverse" and params.matches[1] then
    view.scroll_to(params.matches[1])
    follow_top:skip()
  end
end

local function start()
  client = Client.new(options, on_event)
  texts = Texts.new(client, function()
    follow_cursor:moved()
  end)
  timer = timer or vim.fn.timer_start(LOOK_AGAIN_MS, attach_unbuilt, { ["repeat"] = -1 })
  local group = vim.api.nvim_create_augroup("syncline_follow", {})
  local function on(events, action)
    vim.api.nvim_create_autocmd(events, { group = group, callback = action })
  end
  on({ "CursorMoved", "CursorMovedI", "FocusGained" }, function()
    client:touch()
  end)
  on({ "CursorMoved", "CursorMovedI", "BufEnter", "ModeChanged" }, function()
    follow_cursor:moved()
  end)
  on({ "WinScrolled" }, function()
    follow_top:moved()
  end)
  follow_top:skip()
  client:touch()
end

--- Calls back as `pdf.find` does, once this editor follows the PDF.
local function with_pdf(buffer, callback)
  if not client then
    start()
  end
  texts:watch(buffer)
  texts:send()
  pdf.find(buffer, options, client, function(output, problem, expected)
    outputs[buffer] = output or false
    if output or expected then
      client:subscribe(output or expected)
    end
    callback(output, problem, expected)
  end)
end

local function set_following(is_on)
  is_following = is_on
  follow_cursor:forget()
  follow_cursor:moved()
end

--- Sets options. docs/editors.md lists them.
function M.setup(given)
  options = vim.tbl_extend("force", options, given or {})
  if client then
    client:close()
    start()
    local attached = vim.tbl_keys(outputs)
    outputs = {}
    vim.tbl_map(M.attach, attached)
  end
end

--- Follows clicks in the buffer's document. A buffer that has no build yet is no error.
function M.attach(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_name(buffer) == "" then
    outputs[buffer] = nil
    return
  end
  with_pdf(buffer, function()
    follow_cursor:moved()
  end)
end

--- Tells the daemon of buffers that were saved or renamed.
function M.send_texts()
  if client then
    texts:send()
  end
end

--- Shows the cursor's word, the selection or a first and last line in the viewer. Returns at once.
function M.forward(lines)
  local buffer, place = vim.api.nvim_get_current_buf(), cursor.place(lines)
  local is_unsaved = vim.bo.modified

  with_pdf(buffer, function(output, problem)
    if not output then
      return warn(problem)
    end
    local query
    query = mark(output, buffer, place, function(answer, failure)
      if not answer then
        return warn(failure)
      elseif #answer.matches == 0 then
        return warn(place.input .. " put nothing in " .. output)
      end
      local unknown = is_unsaved and texts:why_unknown(place.input)
      if unknown then
        warn("the unsaved text was not used, since " .. unknown)
      elseif answer.stale and answer.matches[1].precision ~= "word" then
        warn("the PDF may be out of date; save and rebuild")
      end
      if options.viewer then
        options.viewer(output, answer.matches, query, options)
      elseif not (preview.is_open(output) or is_following) then
        require("syncline.zathura").show(output, answer.matches, query, options)
      end
    end)
  end)
end

--- Opens the buffer's document in the browser, even before its first build. Returns at once.
function M.preview()
  local buffer, place = vim.api.nvim_get_current_buf(), cursor.place()
  with_pdf(buffer, function(found, problem, expected)
    local output = found or expected
    if not output then
      return warn(problem)
    end
    preview.open(output, options, function()
      mark(output, buffer, place)
      if options.follow then
        set_following(true)
      end
    end)
  end)
end

--- Ends the previews that this editor started, and stops following the cursor.
function M.stop_preview()
  preview.stop_all()
  set_following(false)
end

--- Broadcasts the word at the cursor whenever it moves, or stops that. Without an argument, toggles.
function M.follow(is_on)
  set_following(is_on or is_on == nil and not is_following)
  M.attach(vim.api.nvim_get_current_buf())
end

return M
