-- Yo, Youlang, Yail and YueScript in Neovim 0.7 or later. Paste this into init.lua.
local client
for extension, filetype in pairs({ yo = 'yo', you = 'youlang', yail = 'yail', yue = 'yue' }) do
  vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
    pattern = '*.' .. extension,
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
      local start = vim.lsp.start or vim.lsp.start_client
      client = client or start({ name = 'yo', cmd = { 'yo', 'lsp' } })
      vim.lsp.buf_attach_client(event.buf, client)
    end,
  })
end
