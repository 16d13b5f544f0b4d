-- polyloc for LuaJIT: polygons and triangle meshes, from flat tables {x1, y1, x2, y2, ...}.
-- The library is the file that POLYLOC_LIBRARY names, or else the one that the system finds.
local ffi = require("ffi")

ffi.cdef([[
typedef struct polyloc_polygon polyloc_polygon;
typedef struct polyloc_mesh polyloc_mesh;
typedef struct polyloc_options polyloc_options;
typedef struct { const void *x, *y, *z; size_t count, stride; uint32_t type; } polyloc_points;
typedef struct { const void *data; size_t count, stride; uint32_t type; } polyloc_indices;
typedef struct { polyloc_indices indices, ring_sizes, ring_faces; uint32_t ring_size; } polyloc_faces;
typedef struct { double x, y; uint32_t status, element_kind, element[3]; char message[220]; } polyloc_error;
enum { POLYLOC_F64 = 0, POLYLOC_INDEX_I32 = 4, POLYLOC_OUTSIDE = 0, POLYLOC_INSIDE = 1, POLYLOC_BOUNDARY = 2 };

uint32_t polyloc_polygon_create(const polyloc_points *, const polyloc_indices *, const polyloc_options *, polyloc_polygon **, polyloc_error *);
uint8_t polyloc_polygon_locate(const polyloc_polygon *, double, double);
bool polyloc_polygon_contains(const polyloc_polygon *, double, double);
void polyloc_polygon_free(polyloc_polygon *);
uint32_t polyloc_mesh_create(const polyloc_points *, const polyloc_faces *, const polyloc_options *, polyloc_mesh **, polyloc_error *);
uint32_t polyloc_mesh_locate(const polyloc_mesh *, double, double);
void polyloc_mesh_free(polyloc_mesh *);
]])

local C = ffi.load(os.getenv("POLYLOC_LIBRARY") or "polyloc")
local NONE = 0xffffffff
local LOCATIONS = {
    [C.POLYLOC_OUTSIDE] = "outside", [C.POLYLOC_INSIDE] = "inside", [C.POLYLOC_BOUNDARY] = "boundary",
}

ffi.metatype("polyloc_polygon", { __index = {
    contains = C.polyloc_polygon_contains,
    locate = function(polygon, x, y) return LOCATIONS[C.polyloc_polygon_locate(polygon, x, y)] end,
} })

ffi.metatype("polyloc_mesh", { __index = {
    -- The lowest triangle that contains the point, from 1, or nil.
    locate = function(mesh, x, y)
        local face = C.polyloc_mesh_locate(mesh, x, y)
        return face ~= NONE and face + 1 or nil
    end,
} })

-- The collector does not follow C pointers, so this holds the arrays that a create call reads.
local in_use = {}

local function array(type, values, shift)
    local copy = ffi.new(type .. "[?]", #values)
    for i = 1, #values do copy[i - 1] = values[i] + shift end
    in_use[type] = copy
    return copy
end

local function indices(values, shift)
    return ffi.new("polyloc_indices", array("int32_t", values, shift), #values, 0, C.POLYLOC_INDEX_I32)
end

-- Gives the handle, or nil and a message, in which elements are numbered from 0.
local function create(noun, xy, layout)
    if #xy % 2 ~= 0 then return nil, "the coordinates do not pair up" end
    local data = array("double", xy, 0)
    local points = ffi.new("polyloc_points", data, data + 1, nil, #xy / 2, 16, C.POLYLOC_F64)
    local out, fault = ffi.new("polyloc_" .. noun .. " *[1]"), ffi.new("polyloc_error")
    local status = C["polyloc_" .. noun .. "_create"](points, layout, nil, out, fault)
    in_use = {}
    if status ~= 0 then return nil, ffi.string(fault.message) end
    return ffi.gc(out[0], C["polyloc_" .. noun .. "_free"])
end

return {
    -- Rings follow one another in xy. By default there is one.
    polygon = function(xy, ring_sizes) return create("polygon", xy, ring_sizes and indices(ring_sizes, 0)) end,
    -- Three vertex numbers, from 1, to a triangle.
    mesh = function(xy, triangles)
        local faces = ffi.new("polyloc_faces")
        faces.indices = indices(triangles, -1)
        return create("mesh", xy, faces)
    end,
    -- Keeps the library loaded for as long as the module is.
    C = C,
}
