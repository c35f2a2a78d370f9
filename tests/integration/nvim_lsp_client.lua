-- Starts `syncline lsp` in Neovim's own client, with `_G.command` as the command. No client knows our
-- notifications, so those are handled here.

local util = vim.lsp.util

--- Neovim 0.7 has no handler for this.
local go_to = vim.lsp.handlers["window/showDocument"] or function(_, params)
  util.jump_to_location({ uri = params.uri, range = params.selection }, "utf-16")
  return { success = true }
end

local function encoding_of(id)
  return vim.lsp.get_client_by_id(id).offset_encoding
end

local function show_document(failure, params, context)
  local result = go_to(failure, params, context)
  local buffer, from, to = vim.uri_to_bufnr(params.uri), params.selection.start, params.selection["end"]
  local function byte(at)
    return encoding_of(context.client_id) == "utf-8" and at.character
      or vim.str_byteindex(vim.fn.getbufline(buffer, at.line + 1)[1], at.character, true)
  end
  _G.selected = table.concat(vim.api.nvim_buf_get_text(buffer, from.line, byte(from), to.line, byte(to), {}), "\n")
  return result
end

_G.act_on_selection = vim.lsp.buf.range_code_action or function()
  local range = { start = vim.api.nvim_buf_get_mark(0, "<"), ["end"] = vim.api.nvim_buf_get_mark(0, ">") }
  vim.lsp.buf.code_action({ range = range })
end

local capabilities = vim.lsp.protocol.make_client_capabilities()
capabilities.window.showDocument = { support = true }

local id = (vim.lsp.start or vim.lsp.start_client)({
  cmd = vim.list_extend(_G.command, { "lsp", "--no-open" }),
  root_dir = vim.fn.getcwd(),
  capabilities = capabilities,
  handlers = {
    ["window/showDocument"] = show_document,
    ["window/showMessage"] = function(_, params)
      _G[params.type == 3 and "told" or "warned"] = params.message
    end,
    ["syncline/status"] = function(_, params)
      _G.state = params.state
    end,
    ["syncline/scroll"] = function(_, params)
      _G.top = { vim.uri_to_fname(params.textDocument.uri), params.position.line + 1 }
    end,
  },
}, { attach = false })

vim.ui.select = function(actions, _, choose)
  choose(actions[1])
end

local function on(event, callback)
  vim.api.nvim_create_autocmd(event, { pattern = "*.tex", callback = callback })
end

on("BufReadPost", function(event)
  vim.lsp.buf_attach_client(tonumber(event.buf), id)
end)

on("CursorMoved", function()
  vim.lsp.buf_notify(0, "syncline/cursor", util.make_position_params(0, encoding_of(id)))
end)

vim.api.nvim_create_autocmd("WinScrolled", {
  callback = function()
    local top = { line = vim.fn.line("w0") - 1, character = 0 }
    vim.lsp.buf_notify(0, "syncline/scroll", { textDocument = util.make_text_document_params(), position = top })
  end,
})
