-- Attaches `isostat serve` to designs and robot models. Neovim 0.7 or later.
local M = {}

-- MJCF files are plain *.xml. The server leaves alone those that are not models.
local patterns = { "*.isostat.json", "*.isostat.jsonc", "*.urdf", "*.sdf", "*.mjcf", "*.xml" }

---@param config? table Settings of the LSP client to override, such as `cmd` or `on_attach`.
function M.setup(config)
  config = vim.tbl_extend("force", { name = "isostat", cmd = { "isostat", "serve", "--stdio" } }, config or {})
  local client
  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
    group = vim.api.nvim_create_augroup("isostat", {}),
    pattern = patterns,
    callback = function(event)
      if vim.lsp.start then
        vim.lsp.start(config, { bufnr = event.buf })
        return
      end
      client = client and vim.lsp.get_client_by_id(client) and client or vim.lsp.start_client(config)
      if client then
        vim.lsp.buf_attach_client(event.buf, client)
      end
    end,
  })
end

return M
