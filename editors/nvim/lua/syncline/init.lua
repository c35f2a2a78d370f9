local Client = require("syncline.client")
local cursor = require("syncline.cursor")
local pdf = require("syncline.pdf")

local M = {}

local options = {
  command = { "syncline" },
  socket = nil,
  pdf = nil,
  build_folders = { ".", "build", "out", "_build" },
  viewer = nil,
  zathura_rectangles = nil,
}

local client

local function warn(message)
  vim.notify("syncline: " .. message, vim.log.levels.WARN)
end

local function on_notification(method, params)
  if method == "inverse" and params.matches[1] then
    cursor.jump(params.matches[1], params.columnEncoding)
  end
end

--- Calls back with the buffer's PDF, once this editor follows it, or with nil and a reason.
local function with_pdf(buffer, callback)
  client = client or Client.new(options, on_notification)
  pdf.find(buffer, options, client, function(output, problem)
    if output then
      client:subscribe(output)
    end
    callback(output, problem)
  end)
end

--- Sets options. docs/editors.md lists them.
function M.setup(given)
  options = vim.tbl_extend("force", options, given or {})
  if client then
    client:close()
    client = nil
  end
end

--- Follows clicks in the buffer's document. A buffer that has no build yet is no error.
function M.attach(buffer)
  if vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" then
    with_pdf(buffer, function() end)
  end
end

--- Shows the word at the cursor in the viewer. Returns at once.
function M.forward()
  local buffer = vim.api.nvim_get_current_buf()
  local line, byte = unpack(vim.api.nvim_win_get_cursor(0))
  local input = vim.api.nvim_buf_get_name(buffer)
  local is_unsaved = vim.bo[buffer].modified

  with_pdf(buffer, function(output, problem)
    if not output then
      return warn(problem)
    end
    local query = {
      output = output,
      input = input,
      line = line,
      column = byte + 1,
      columnEncoding = "utf-8",
      broadcast = true,
    }
    client:request("forward", query, function(answer, failure)
      if not answer then
        return warn(failure)
      elseif #answer.matches == 0 then
        return warn(input .. " put nothing in " .. output)
      elseif answer.stale or is_unsaved then
        warn("the PDF may be out of date; save and rebuild")
      end
      local show = options.viewer or require("syncline.zathura").show
      show(output, answer.matches, query, options)
    end)
  end)
end

return M
