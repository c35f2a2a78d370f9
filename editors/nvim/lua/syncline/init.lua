local Client = require("syncline.client")
local Follow = require("syncline.follow")
local Texts = require("syncline.texts")
local cursor = require("syncline.cursor")
local pdf = require("syncline.pdf")
local preview = require("syncline.preview")

local M = {}

local options = {
  command = { "syncline" },
  socket = nil,
  pdf = nil,
  build_folders = { ".", "build", "out", "_build" },
  viewer = nil,
  zathura_rectangles = nil,
  preview_args = {},
  follow = true,
}

local client, texts, follow

--- The PDF that each attached buffer was last found in, or false.
local outputs = {}

local function warn(message)
  vim.notify("syncline: " .. message, vim.log.levels.WARN)
end

local function on_event(event, params)
  if event == "inverse" and params.matches[1] then
    cursor.jump(params.matches[1], params.columnEncoding)
  elseif event == "connected" then
    texts:send_again()
  elseif event == "rebuilt" then
    -- The build may be the first that read a buffer, and has moved the words.
    for buffer, output in pairs(outputs) do
      if not output then
        M.attach(buffer)
      end
    end
    follow:moved()
  end
end

--- Calls back with the buffer's PDF, once this editor follows it, or with nil and a reason.
local function with_pdf(buffer, callback)
  if not client then
    client = Client.new(options, on_event)
    texts = Texts.new(client, function()
      follow:moved()
    end)
  end
  texts:watch(buffer)
  pdf.find(buffer, options, client, function(output, problem)
    outputs[buffer] = output or false
    if output then
      client:subscribe(output)
    end
    callback(output, problem)
  end)
end

local function query_at_cursor()
  local line, byte = unpack(vim.api.nvim_win_get_cursor(0))
  return {
    input = vim.api.nvim_buf_get_name(0),
    line = line,
    column = byte + 1,
    columnEncoding = "utf-8",
    broadcast = true,
  }
end

local function search(output, query, callback)
  texts:send()
  query.output = output
  client:request("forward", query, callback)
end

-- A search while typing would send the text on every key, so it waits for the pause.
follow = Follow.new(function(done)
  local output = outputs[vim.api.nvim_get_current_buf()]
  if not (output and client:is_connected()) or texts.is_typing then
    return done()
  end
  search(output, query_at_cursor(), done)
end)

--- Sets options. docs/editors.md lists them.
function M.setup(given)
  options = vim.tbl_extend("force", options, given or {})
  if client then
    client:close()
    client = nil
    local attached = vim.tbl_keys(outputs)
    outputs = {}
    vim.tbl_map(M.attach, attached)
  end
end

--- Follows clicks in the buffer's document. A buffer that has no build yet is no error.
function M.attach(buffer)
  if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" then
    with_pdf(buffer, function()
      follow:moved()
    end)
  end
end

--- Tells the daemon of buffers that were saved or renamed.
function M.send_texts()
  if client then
    texts:send()
  end
end

--- Shows the word at the cursor in the viewer. Returns at once.
function M.forward()
  local query = query_at_cursor()
  local is_unsaved = vim.bo.modified

  with_pdf(vim.api.nvim_get_current_buf(), function(output, problem)
    if not output then
      return warn(problem)
    end
    search(output, query, function(answer, failure)
      if not answer then
        return warn(failure)
      elseif #answer.matches == 0 then
        return warn(query.input .. " put nothing in " .. output)
      end
      local unknown = is_unsaved and texts:why_unknown(query.input)
      if unknown then
        warn("the unsaved text was not used, since " .. unknown)
      elseif answer.stale and answer.matches[1].precision ~= "word" then
        warn("the PDF may be out of date; save and rebuild")
      end
      if options.viewer then
        options.viewer(output, answer.matches, query, options)
      elseif not (preview.is_open(output) or follow.is_on) then
        require("syncline.zathura").show(output, answer.matches, query, options)
      end
    end)
  end)
end

--- Opens the buffer's document in the browser, even before its first build. Returns at once.
function M.preview()
  local buffer = vim.api.nvim_get_current_buf()
  local query, guess = query_at_cursor(), pdf.guess(buffer)
  with_pdf(buffer, function(found, problem)
    local output = found or guess
    if not output then
      return warn(problem)
    end
    client:subscribe(output)
    preview.open(output, options, function()
      search(output, query)
      if options.follow then
        follow:switch(true)
      end
    end)
  end)
end

--- Ends the previews that this editor started, and stops following the cursor.
function M.stop_preview()
  preview.stop_all()
  follow:switch(false)
end

--- Broadcasts the word at the cursor whenever it moves, or stops that. Without an argument, toggles.
function M.follow(is_on)
  follow:switch(is_on or is_on == nil and not follow.is_on)
  M.attach(vim.api.nvim_get_current_buf())
end

return M
