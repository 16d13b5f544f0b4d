-- polyloc for LuaJIT. Points are flat tables {x1, y1, x2, y2, ...} or FFI arrays, and indices count
-- from 1. A constructor gives a handle, or else nil, a message and a table of details.
-- docs/lua.md lists the calls, and polyloc.h documents each.
local ffi = require("ffi")
local folder = (... or "polyloc") .. "."
local library, handles = require(folder .. "library"), require(folder .. "handles")
local inputs, results = require(folder .. "inputs"), require(folder .. "results")
local call, types, K = library.call, library.types, library.constants
local keeping, pointer, check = library.keeping, handles.pointer, handles.check
local points, options = inputs.points, inputs.options

local polyloc = { scene = require(folder .. "scene") }
local classes, constructors, openers = {}, {}, {}

-- Every immutable handle is saved and opened in the same way.
for noun in ("polygon mesh diagram hull polyhedron sites range segments surface"):gmatch("%S+") do
    local methods, constructor = handles.class(noun)
    local save, open = call[noun .. "_save"], call[noun .. "_open"]
    function methods:save()
        local size = tonumber(save(pointer(self, noun), nil, 0))
        local bytes = types["char[?]"](size)
        keeping(self, save(pointer(self, noun), bytes, size))
        return ffi.string(bytes, size)
    end
    openers[noun] = constructor(function(_, out, fault, bytes, how)
        return open(bytes, #bytes, options(how), out, fault)
    end)
    classes[noun], constructors[noun] = methods, constructor
end

---------------------------------------------------------------------------------------------------
-- Constructors

-- A constructor from points and, if `layout` converts one, a description of how they join up.
local function from_points(noun, symbol, dimensions, layout)
    return constructors[noun](function(held, out, fault, vertices, second, third)
        local view = points(held, vertices, dimensions)
        if not layout then return call[symbol](view, options(second), out, fault) end
        return call[symbol](view, layout(held, second), options(third), out, fault)
    end)
end

polyloc.polygon = from_points("polygon", "polygon_create", 2, inputs.sizes)
polyloc.mesh = from_points("mesh", "mesh_create", 2, inputs.faces)
polyloc.mesh_from_edges = from_points("mesh", "mesh_create_from_edges", 2, inputs.edges)
polyloc.mesh_from_segments = from_points("mesh", "mesh_create_from_segments", 2, inputs.indices)
polyloc.segments = from_points("segments", "segments_create", 2, inputs.indices)
polyloc.surface = from_points("surface", "surface_create", 3, inputs.faces)
polyloc.hull = from_points("hull", "hull_create", 2)
polyloc.polyhedron = from_points("polyhedron", "polyhedron_create", 3)
polyloc.sites = from_points("sites", "sites_create", 2)
polyloc.range = from_points("range", "range_create", 2)

polyloc.mesh_from_lines = constructors.mesh(function(held, out, fault, vertices, ends, gap, how)
    return call.mesh_create_from_lines(points(held, vertices, 2), inputs.indices(held, ends), gap or 0, options(how),
        out, fault)
end)

polyloc.diagram = constructors.diagram(function(held, out, fault, vertices, edges, open_ends, how)
    edges = inputs.edges(held, edges)
    return call.diagram_create(points(held, vertices, 2), edges, inputs.open_ends(open_ends, edges), options(how),
        out, fault)
end)

polyloc.segments_from_outline = constructors.segments(function(held, out, fault, polygon, how)
    held.polygon, how = polygon, options(how)
    return call.segments_create_from_outline(pointer(polygon, "polygon"), how, out, fault)
end)

-- Reads SVG path data into { verbs = { "move", ... }, values = { ... } }.
polyloc.svg_path = handles.fallible(function(_, fault, text)
    local out = types["@path *[1]"]()
    local status = call.path_create_from_svg(inputs.text(text, "path data"), #text, out, fault)
    if status ~= 0 then return status end
    local path = ffi.gc(out[0], call.path_free)
    local verbs = results.list({ read = results.verb }, path.verbs, tonumber(path.verb_count))
    local values = results.list(results.number, path.values, tonumber(path.value_count))
    call.path_free(ffi.gc(path, nil))
    return status, { verbs = verbs, values = values }
end)

-- Lets a constructor take SVG path data in place of a path.
local function or_svg(construct)
    return function(path, ...)
        if type(path) ~= "string" then return construct(path, ...) end
        local parsed, message, details = polyloc.svg_path(path)
        if not parsed then return nil, message, details end
        return construct(parsed, ...)
    end
end

local function from_path(noun, symbol)
    return or_svg(constructors[noun](function(held, out, fault, path, tolerance, how)
        return call[symbol](inputs.path(held, path), tolerance, options(how), out, fault)
    end))
end

polyloc.polygon_from_path = from_path("polygon", "polygon_create_from_path")
polyloc.segments_from_path = from_path("segments", "segments_create_from_path")
polyloc.polygon_from_stroke = or_svg(constructors.polygon(function(held, out, fault, path, stroke, tolerance, how)
    return call.polygon_create_from_stroke(inputs.path(held, path), inputs.stroke(held, stroke), tolerance,
        options(how), out, fault)
end))

---------------------------------------------------------------------------------------------------
-- Calls with no handle

polyloc.inspect = handles.fallible(function(_, fault, bytes)
    local out = types["@saved_info"]()
    return call.saved_inspect(inputs.text(bytes, "a saved handle"), #bytes, out, fault), results.saved_info.read(out)
end)

-- Opens what any handle's save gave.
function polyloc.open(bytes, how)
    local info, message, details = polyloc.inspect(bytes)
    if not info then return nil, message, details end
    if not info.kind then return results.refusal("this version knows no such kind of handle") end
    return openers[info.kind](bytes, how)
end

polyloc.rings_locate = handles.fallible(function(held, fault, vertices, x, y, ring_sizes, fill_rule)
    local out = types["uint8_t[1]"]()
    local status = call.rings_locate(points(held, vertices, 2), inputs.sizes(held, ring_sizes),
        inputs.fill_rule(fill_rule), x, y, out, fault)
    return status, results.location.read(out[0])
end)

polyloc.sweep_locate = handles.fallible(function(held, fault, vertices, faces, asked, how)
    local queries, count = points(held, asked, 2)
    local out = types["@swept[?]"](count)
    local status = call.sweep_locate(points(held, vertices, 2), inputs.faces(held, faces), queries, options(how), out,
        fault)
    return status, results.list(results.swept, out, count)
end)

function polyloc.version() return call.version() end

---------------------------------------------------------------------------------------------------
-- Queries

local function scalar(noun, name, kind) classes[noun][name] = handles.scalar(noun, name, kind) end

-- Gives a noun the batch of a query. `extra` makes the arguments between the queries and the output.
local function batch(noun, name, kind, dimensions, extra_count, extra)
    local ask = call[noun .. "_" .. name .. "_batch"]
    classes[noun][name .. "_batch"] = handles.batch(noun, kind, dimensions, function(handle, out, queries, ...)
        if extra_count == 0 then return ask(handle, queries, out) end
        local first, second = extra(...)
        if extra_count == 1 then return ask(handle, queries, first, out) end
        return ask(handle, queries, first, second, out)
    end)
end

local function with_batch(noun, name, kind, dimensions)
    scalar(noun, name, kind)
    batch(noun, name, kind, dimensions or 2, 0)
end

local function with_radius(noun, name, kind)
    scalar(noun, name, kind)
    batch(noun, name, kind, 2, 1, function(radius) return radius end)
end

local function list(noun, name, kind, ask) classes[noun][name] = handles.list(noun, kind, ask) end
local function single(noun, name, kind, ask, prepare) classes[noun][name] = handles.single(noun, kind, ask, prepare) end

-- The last arguments of a closest point: how far to look, and whether it must survive as floats.
local function reach(max_distance, as_floats) return max_distance or math.huge, as_floats and K.CLOSEST_F32 or 0 end

local index, location, count = results.index, results.location, results.count

with_batch("polygon", "locate", location)
with_batch("polygon", "contains", results.boolean)
with_batch("polygon", "owns", results.boolean)
with_batch("polygon", "signed_distance", results.number)
with_radius("polygon", "hit", results.boolean)
with_radius("polygon", "locate_disc", location)
scalar("polygon", "locate_rectangle", location)
with_batch("mesh", "locate", index)
with_batch("mesh", "owner", index)
with_batch("mesh", "edge_below", index)
with_batch("mesh", "edge_above", index)
scalar("mesh", "face_count", count)
with_batch("diagram", "locate", index)
with_batch("hull", "extreme", index)
with_batch("polyhedron", "locate", location, 3)
with_batch("polyhedron", "extreme", index, 3)
scalar("polyhedron", "face_count", count)
with_batch("sites", "nearest", index)
with_batch("range", "dominated", count)
scalar("range", "count", count)
with_batch("segments", "nearest", index)
with_radius("segments", "hit", results.boolean)

for noun, pixel in pairs({ polygon = location, mesh = index }) do
    local closest, raster, stats = call[noun .. "_closest"], call[noun .. "_locate_raster"], call[noun .. "_stats"]
    single(noun, "closest", results.closest, function(handle, out, _, x, y, ...)
        local max_distance, flags = reach(...)
        return closest(handle, x, y, max_distance, flags, out)
    end)
    batch(noun, "closest", results.closest, 2, 2, reach)
    single(noun, "stats", results.stats, function(handle, out)
        out.size = ffi.sizeof(out)
        return stats(handle, out)
    end)
    -- Gives the pixels row after row.
    classes[noun].locate_raster = function(self, grid)
        local view, pixels = inputs.raster(grid)
        local out = types[pixel.element .. "[?]"](pixels)
        check(keeping(self, raster(pointer(self, noun), view, out)))
        return results.list(pixel, out, pixels)
    end
end

for _, noun in ipairs({ "polygon", "mesh", "segments" }) do
    local cast, casts = call[noun .. "_cast"], call[noun .. "_cast_batch"]
    single(noun, "cast", results.cast, function(handle, out, _, x0, y0, x1, y1)
        return cast(handle, x0, y0, x1, y1, out)
    end)
    classes[noun].cast_batch = function(self, starts, ends)
        local held = { self }
        local from, to, number = handles.casts(held, starts, ends)
        local out = types["@cast[?]"](number)
        check(keeping(held, casts(pointer(self, noun), from, to, out)))
        return results.list(results.cast, out, number)
    end
end

for _, noun in ipairs({ "sites", "range", "segments" }) do
    local ask = call[noun .. "_in_disc"]
    list(noun, "in_disc", index, function(handle, out, room, x, y, radius)
        return ask(handle, x, y, radius, out, room)
    end)
end

for name, kind in pairs({ feature = results.feature, barycentric = results.weights }) do
    local ask = call["mesh_" .. name]
    single("mesh", name, kind, function(mesh, out, _, x, y) return ask(mesh, x, y, out) end)
    batch("mesh", name, kind, 2, 0)
end

single("segments", "closest", results.closest, function(segments, out, _, x, y, max_distance)
    return call.segments_closest(segments, x, y, max_distance or math.huge, out)
end)
batch("segments", "closest", results.closest, 2, 1, reach)

list("mesh", "locate_all", index, function(mesh, out, room, x, y)
    return call.mesh_locate_all(mesh, x, y, out, room)
end)
list("mesh", "face_corners", results.corner, function(mesh, out, room, face)
    return call.mesh_face_corners(mesh, inputs.index(face), out, room)
end)
list("mesh", "face_weights", results.corner_weight, function(mesh, out, room, face, x, y)
    return call.mesh_face_weights(mesh, inputs.index(face), x, y, out, room)
end)
list("mesh", "vertices", results.number, function(mesh, out, room)
    return 2 * call.mesh_vertices(mesh, out, room / 2)
end)
list("mesh", "hierarchy_trace", results.hierarchy_triangle, function(mesh, out, room, x, y)
    return call.mesh_hierarchy_trace(mesh, x, y, out, room)
end)
list("mesh", "hierarchy_level", results.hierarchy_triangle, function(mesh, out, room, level)
    return call.mesh_hierarchy_level(mesh, inputs.count(level, "level"), out, room)
end)
list("hull", "corners", index, function(hull, out, room) return call.hull_corners(hull, out, room) end)
list("polyhedron", "corners", index, function(solid, out, room) return call.polyhedron_corners(solid, out, room) end)
list("polyhedron", "face", index, function(solid, out, room, face)
    return call.polyhedron_face(solid, inputs.index(face), out, room)
end)
list("sites", "cell", results.cell_edge, function(sites, out, room, site)
    return call.sites_cell(sites, inputs.index(site), out, room)
end)
list("range", "in_rectangle", index, function(range, out, room, x0, y0, x1, y1)
    return call.range_in_rectangle(range, x0, y0, x1, y1, out, room)
end)
list("range", "in_polygon", index, function(range, out, room, lasso)
    return keeping(lasso, call.range_in_polygon(range, pointer(lasso, "polygon"), out, room))
end)

function classes.sites:k_nearest(x, y, k)
    local out = types["uint32_t[?]"](inputs.count(k, "k"))
    return results.list(index, out, tonumber(keeping(self, call.sites_k_nearest(pointer(self, "sites"), x, y, out, k))))
end

-- Gives k places for each query, one query after another, with false in those left over.
function classes.sites:k_nearest_batch(asked, k)
    local held = { self }
    local queries, number = points(held, asked, 2)
    local out = types["uint32_t[?]"](inputs.count(number * inputs.count(k, "k"), "the number of neighbours"))
    check(keeping(held, call.sites_k_nearest_batch(pointer(self, "sites"), queries, out, k)))
    return results.list(index, out, number * k)
end

local place = results.surface_point
local function window(below, above) return below or math.huge, above or math.huge end
local function from_place(from, ...) return inputs.place(from), ... end

single("surface", "locate", place, function(surface, out, _, x, y, z, ...)
    local below, above = window(...)
    return call.surface_locate(surface, x, y, z, below, above, out)
end)
batch("surface", "locate", place, 3, 2, window)
single("surface", "closest", place, function(surface, out, _, x, y, z, ...)
    local max_distance, flags = reach(...)
    return call.surface_closest(surface, x, y, z, max_distance, flags, out)
end)
batch("surface", "closest", place, 3, 2, reach)
-- Gives where the walk ends. It has arrived if that has no edge.
single("surface", "walk", place, function(surface, out, _, from, x, y, step, gap)
    return call.surface_walk(surface, from, x, y, step or 0, gap or 0, out)
end, from_place)
single("surface", "nearest_wall", place, function(surface, out, _, from, max_distance, step, gap)
    return call.surface_nearest_wall(surface, from, max_distance or math.huge, step or 0, gap or 0, out)
end, from_place)

function classes.surface:walk_batch(from, targets, step, gap)
    local held, places = { self }, inputs.array("@surface_point", from, "places", inputs.place)
    local view, number = points(held, targets, 2)
    if number ~= #from then error("there must be a target for each place", 0) end
    check(keeping(held, call.surface_walk_batch(pointer(self, "surface"), places, view, step or 0, gap or 0, places)))
    return results.list(place, places, number)
end

function classes.surface:nearest_wall_batch(from, max_distance, step, gap)
    local places = inputs.array("@surface_point", from, "places", inputs.place)
    check(keeping(self, call.surface_nearest_wall_batch(
        pointer(self, "surface"), places, #from, max_distance or math.huge, step or 0, gap or 0, places)))
    return results.list(place, places, #from)
end

---------------------------------------------------------------------------------------------------
-- The C API under its own names, unchecked. A handle may be the first argument of a call.

polyloc.C = {}
for name, value in pairs(K) do polyloc.C["POLYLOC_" .. name] = value end
for name, raw in pairs(call) do
    polyloc.C["polyloc_" .. name] = function(...)
        local handle = ...
        if type(handle) ~= "table" or not handle.guard then return raw(...) end
        if name == handle.noun .. "_free" then return handle:free() end
        return keeping(handle, raw(handle:pointer(), select(2, ...)))
    end
end

-- A C type of this version's declarations: polyloc.ctype("polyloc_closest[?]").
function polyloc.ctype(name) return types[(name:gsub("polyloc_", "@"))] end

return polyloc
