if vim.g.loaded_syncline then
  return
end
vim.g.loaded_syncline = true

vim.api.nvim_create_user_command("SynclineForward", function()
  require("syncline").forward()
end, { desc = "Show the word at the cursor in the PDF" })

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("syncline", {}),
  pattern = { "tex", "plaintex", "context" },
  callback = function(event)
    -- Scheduled, so that a setup() later in the user's configuration comes first.
    vim.schedule(function()
      require("syncline").attach(tonumber(event.buf))
    end)
  end,
})
