-- The binding loads again and again, beside other declarations, and with the collector at its busiest.
local ffi = require("ffi")

-- As another version would, with other layouts under the header's own names.
ffi.cdef([[
typedef struct polyloc_polygon polyloc_polygon;
typedef struct { char other; } polyloc_points;
typedef struct { char other; } polyloc_error;
enum { POLYLOC_F64 = 9 };
void polyloc_polygon_contains(int);
]])
ffi.metatype("polyloc_polygon", {})

local function load_afresh()
    for name in pairs(package.loaded) do
        if name:find("^polyloc") then package.loaded[name] = nil end
    end
    return require("polyloc")
end

local square = { 0, 0, 4, 0, 4, 4, 0, 4 }
local old = assert(load_afresh().polygon(square))
for _ = 1, 20 do
    local polyloc = load_afresh()
    collectgarbage()
    local scene = polyloc.scene()
    assert(scene:insert(old) and scene:topmost(1, 1) and old:contains(1, 1))
end
assert(dofile("polyloc.lua").polygon(square):contains(1, 1))
-- The other version's are untouched, and it can still add more.
assert(ffi.sizeof("polyloc_points") == 1)
ffi.cdef("typedef struct { char other; } polyloc_closest;")
assert(ffi.sizeof("polyloc_closest") == 1)

-- Nothing but the call in progress refers to these handles and arrays.
local polyloc = load_afresh()
collectgarbage("setpause", 0)
collectgarbage("setstepmul", 2000)
for i = 1, 1500 do
    local x = i % 9
    assert(polyloc.polygon(square):closest_batch({ x + 4, 0 })[1].distance == x)
    assert(polyloc.mesh(square, { 1, 2, 3, 1, 3, 4 }):face_corners(2)[3].vertex == 4)
    assert(#polyloc.range(square):in_polygon(polyloc.polygon_from_path("M0 0 h4 v4", 1)) == 3)
end
print("Reloading works.")
