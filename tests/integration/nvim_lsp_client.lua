-- Starts `syncline lsp` in Neovim's own client, with `_G.command` as the command. Neovim 0.7 has no
-- `window/showDocument`, and no client knows our notifications, so those are handled here.

local util = vim.lsp.util

local function show_document(_, params)
  util.jump_to_location({ uri = params.uri, range = params.selection }, "utf-16")
  local buffer, from, to = vim.uri_to_bufnr(params.uri), params.selection.start, params.selection["end"]
  local function byte(at)
    return vim.str_byteindex(vim.fn.getbufline(buffer, at.line + 1)[1], at.character, true)
  end
  _G.selected = table.concat(vim.api.nvim_buf_get_text(buffer, from.line, byte(from), to.line, byte(to), {}), "\n")
  return { success = true }
end

local capabilities = vim.lsp.protocol.make_client_capabilities()
capabilities.window.showDocument = { support = true }

local id = vim.lsp.start_client({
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
})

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
  vim.lsp.buf_notify(0, "syncline/cursor", util.make_position_params(0, "utf-16"))
end)

vim.api.nvim_create_autocmd("WinScrolled", {
  callback = function()
    local top = { line = vim.fn.line("w0") - 1, character = 0 }
    vim.lsp.buf_notify(0, "syncline/scroll", { textDocument = util.make_text_document_params(), position = top })
  end,
})
