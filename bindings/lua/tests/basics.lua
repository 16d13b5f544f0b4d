-- A program written for the binding of 0.1.0, which must keep working.
local polyloc = require("polyloc")
local square = { 0, 0, 4, 0, 4, 4, 0, 4 }

local frame = assert(polyloc.polygon({ 0, 0, 4, 0, 4, 4, 0, 4, 1, 1, 3, 1, 3, 3, 1, 3 }, { 4, 4 }))
assert(frame:locate(0.5, 2) == "inside" and frame:locate(1, 2) == "boundary")
assert(frame:locate(2, 2) == "outside" and not frame:contains(0 / 0, 2))

local mesh = assert(polyloc.mesh(square, { 1, 2, 3, 1, 3, 4 }))
assert(mesh:locate(3, 1) == 1 and mesh:locate(1, 3) == 2 and mesh:locate(9, 9) == nil)

-- Enough rounds to be compiled, with handles collected on the way.
for i = 1, 2000 do assert(polyloc.polygon(square):contains(i % 9, 4) == (i % 9 <= 4)) end
collectgarbage()

assert(select(2, polyloc.polygon({ 0, 0, 1 / 0, 0, 0, 1 })):find("vertex 1"))
assert(select(2, polyloc.mesh(square, { 1, 2, 8 })):find("is 7"))
assert(select(2, polyloc.polygon({ 1, 2, 3 })):find("pair up"))
print("The LuaJIT binding works.")
