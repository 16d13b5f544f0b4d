-- Loads the library: the file that POLYLOC_LIBRARY names, or else the one that the system finds.
--
-- LuaJIT has one table of C declarations for the whole state, and none can be replaced. So these
-- have a prefix of their own, are made only once, and get no metatypes.
local ffi = require("ffi")
local declarations = require(((...):gsub("library$", "declarations")))

local prefix = declarations.prefix
if not pcall(ffi.typeof, prefix .. "error") then ffi.cdef((declarations.text:gsub("@", prefix))) end
local loaded = ffi.load(os.getenv("POLYLOC_LIBRARY") or "polyloc")

-- Found now, since a lookup allocates, and must not come between checking a handle and using it.
-- The metatable holds the library, which would be unloaded if it were collected.
local call = setmetatable({}, { library = loaded })
for name in declarations.text:gmatch("@call_([%w_]+)") do call[name] = loaded[prefix .. "call_" .. name] end

local types = setmetatable({}, { __index = function(known, name)
    known[name] = ffi.typeof((name:gsub("@", prefix)))
    return known[name]
end })

return {
    -- The functions, without "polyloc_": call.mesh_locate.
    call = call,
    -- The C types, with @ for "polyloc_": types["@closest[?]"].
    types = types,
    -- Returns its second argument. Passing the first keeps it alive while the second is worked out.
    keeping = function(_, result) return result end,
    constants = declarations.constants,
    fields = declarations.fields,
}
