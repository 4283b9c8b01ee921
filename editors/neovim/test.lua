-- Drives the real server from a real editor. It fails with the first thing that is wrong.
--
--     PENTAD=target/debug/pentad nvim --headless --clean -c 'luafile editors/neovim/test.lua'

local PATIENCE_MS = 30000

local function run()
  local folder = vim.fn.tempname() .. " é"
  vim.fn.mkdir(folder, "p")
  local root = { '#include "box.zs"', "class App { static void Main() {", "Box box;", "} }" }
  vim.fn.writefile(root, folder .. "/zscript.zs")
  vim.fn.writefile({ "class Box { /* 𝄞 */ int width; }" }, folder .. "/box.zs")
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/zscript.zs"))
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.start_client({ cmd = { vim.env.PENTAD, "lsp" }, root_dir = folder })
  assert(vim.lsp.buf_attach_client(buffer, client))
  assert(vim.wait(PATIENCE_MS, function() return vim.lsp.get_client_by_id(client).initialized end))

  local function type_line(text, errors)
    vim.api.nvim_buf_set_lines(buffer, 2, 3, true, { text })
    local function is_shown() return #vim.diagnostic.get(buffer) == errors end
    assert(vim.wait(PATIENCE_MS, is_shown), "diagnostics: " .. vim.inspect(vim.diagnostic.get(buffer)))
  end
  local function ask(method, character, more)
    local document = { uri = vim.uri_from_bufnr(buffer) }
    local place = { textDocument = document, position = { line = 2, character = character } }
    local answer = vim.lsp.buf_request_sync(buffer, method, vim.tbl_extend("error", place, more or {}), PATIENCE_MS)
    return assert(answer[client].result, method .. ": " .. vim.inspect(answer))
  end

  type_line("Box box; box.widht = 1;", 1)
  local found = vim.diagnostic.get(buffer)[1]
  assert(found.lnum == 2 and found.col == 13 and found.message:find("did you mean `width`"), vim.inspect(found))
  assert(ask("textDocument/completion", 15)[1].label == "width")

  type_line("Box box; box.width = 1;", 0)
  local declared = ask("textDocument/definition", 15)
  assert(vim.uri_to_fname(declared.uri):find("box.zs$") and declared.range.start.character == 25, vim.inspect(declared))

  vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", 15, { newName = "size" }), "utf-16")
  assert(vim.api.nvim_buf_get_lines(buffer, 2, 3, true)[1] == "Box box; box.size = 1;")
  assert(vim.api.nvim_buf_get_lines(vim.uri_to_bufnr(declared.uri), 0, 1, true)[1] == "class Box { /* 𝄞 */ int size; }")
end

local is_sound, problem = pcall(run)
io.stdout:write(is_sound and "ok" or tostring(problem), "\n")
vim.cmd(is_sound and "qall!" or "cquit")
