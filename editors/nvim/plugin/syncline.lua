if vim.g.loaded_syncline then
  return
end
vim.g.loaded_syncline = true

--- For each word that the command takes, `actions` names a function of the plugin and its argument.
local function command(name, description, actions)
  local words = vim.tbl_filter(function(word)
    return word ~= ""
  end, vim.tbl_keys(actions))
  table.sort(words)
  vim.api.nvim_create_user_command(name, function(call)
    if not actions[call.args] then
      local expected = table.concat(words, " or ")
      return vim.notify(("syncline: %s takes %s"):format(name, expected), vim.log.levels.WARN)
    end
    local action, argument = unpack(actions[call.args])
    require("syncline")[action](argument)
  end, {
    desc = description,
    nargs = "?",
    complete = function()
      return words
    end,
  })
end

vim.api.nvim_create_user_command("SynclineForward", function(call)
  require("syncline").forward(call.range > 0 and { call.line1, call.line2 } or nil)
end, { desc = "Show the word at the cursor, or the selection, in the PDF", range = true })

command("SynclinePreview", "Show the PDF in the browser", {
  [""] = { "preview" },
  stop = { "stop_preview" },
})

command("SynclineFollow", "Mark the word at the cursor as it moves", {
  [""] = { "follow" },
  on = { "follow", true },
  off = { "follow", false },
})

local group = vim.api.nvim_create_augroup("syncline", {})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = { "tex", "plaintex", "context", "bib", "rnoweb" },
  callback = function(event)
    -- Scheduled, so that a setup() later in the user's configuration comes first.
    vim.schedule(function()
      require("syncline").attach(tonumber(event.buf))
    end)
  end,
})

vim.api.nvim_create_autocmd({ "BufWritePost", "BufFilePost" }, {
  group = group,
  callback = function()
    if package.loaded.syncline then
      require("syncline").send_texts()
    end
  end,
})
