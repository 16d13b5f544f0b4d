-- Uses each call of the binding, and fails if an exported function was never reached.
local ffi = require("ffi")

-- Note each C call, before the binding's other files take their copies.
local call, unreached = require("polyloc.library").call, {}
for name, raw in pairs(call) do
    unreached[name] = true
    call[name] = function(...)
        unreached[name] = nil
        return raw(...)
    end
end
local polyloc = require("polyloc")

local function same(got, expected)
    local equal = #got == #expected
    for i = 1, #expected do equal = equal and got[i] == expected[i] end
    if not equal then error("the lists differ", 2) end
end

local function raises(text, action, ...)
    local ran, message = pcall(action, ...)
    if ran or not message:find(text, 1, true) then error("expected " .. text .. ", got " .. tostring(message), 2) end
end

local function refused(text, made, message, details)
    if made or not message:find(text, 1, true) then error("expected " .. text .. ", got " .. tostring(message), 2) end
    return details
end

local square, asked, triangles = { 0, 0, 4, 0, 4, 4, 0, 4 }, { 3, 1, 7, 8 }, { 1, 2, 3, 1, 3, 4 }
local ramp, starts, ends = { 0, 0, 0, 4, 0, 4, 4, 4, 4, 0, 4, 0 }, { 1, -1, 8, 8 }, { 1, 3, 9, 9 }
local pixels = { x = 1, y = 3, step_x = 4, step_y = -2.5, width = 2, height = 2 }

-- Polygons and segments.
local polygon = assert(polyloc.polygon(square, nil, { method = "convex", flags = { "index_closest" } }))
assert(polygon:locate(4, 1) == "boundary" and polygon:contains(4, 4) and polygon:owns(4, 4) == false)
assert(polygon:hit(7, 8, 5) and polygon:signed_distance(1, 2) == -1)
assert(polygon:closest(7, 8).distance == 5 and polygon:closest(1, 1).edge == nil and not polygon:closest(7, 8, 4))
assert(polygon:locate_rectangle(1, 1, 2, 2) == "inside" and polygon:locate_disc(2, 2, 2) == "boundary")
assert(polygon:stats().method == "convex" and polygon:stats().bytes == polygon:memory())
same(polygon:locate_batch(asked), { "inside", "outside" })
same(polygon:locate_disc_batch(asked, 1), { "boundary", "outside" })
same(polygon:locate_raster(pixels), { "inside", "outside", "inside", "outside" })
same(polygon:contains_batch(asked), { true, false })
same(polygon:owns_batch(square), { true, false, false, false })
same(polygon:hit_batch(asked, 5), { true, true })
same(polygon:signed_distance_batch(asked), { -1, 5 })
assert(polygon:closest_batch(asked, 9, true)[2].x == 4 and polyloc.rings_locate(square, 4, 1) == "boundary")

local outline = assert(polyloc.segments_from_outline(polygon))
assert(outline:nearest(2, 5) == 3 and outline:hit(2, 5, 1) and outline:closest(2, 5).y == 4)
same(outline:in_disc(2, 2, 2), { 1, 2, 3, 4 })
same(outline:nearest_batch(starts), { 1, 2 })
same(outline:hit_batch(asked, 1), { true, false })
assert(outline:closest_batch(asked, 2)[2] == false and polyloc.segments(square):nearest(1, 3) == 2)

same(polyloc.svg_path("M0 0 h4 z").verbs, { "move", "line", "close" })
assert(polyloc.polygon_from_path("M0 0 h4 v4", 1):contains(3, 1))
assert(polyloc.segments_from_path({ verbs = { "move", "bulge" }, values = { 0, 0, 1, 4, 0 } }, 0.01):hit(2, -2, 0.1))
local dashed = assert(polyloc.polygon_from_stroke("M0 0 h4", { dashes = { 1 }, join = "round" }, 0.1))
assert(dashed:contains(0.5, 0.4) and not dashed:contains(1.5, 0))

-- Meshes and diagrams.
local mesh = assert(polyloc.mesh(square, triangles, { method = "hierarchy" }))
assert(mesh:locate(1, 3) == 2 and mesh:owner(4, 4) == nil and mesh:edge_below(3, 1) == 1 and mesh:edge_above(3, 1) == 3)
assert(mesh:feature(4, 0).kind == "vertex" and mesh:feature(4, 0).vertex == 2 and mesh:closest(-1, 3).face == 2)
same(mesh:barycentric(3, 1).weight, { 0.25, 0.5, 0.25 })
same(mesh:locate_all(2, 2), { 1, 2 })
same(mesh:vertices(), square)
assert(mesh:face_count() == 2 and mesh:face_corners(2)[3].vertex == 4 and mesh:face_weights(1, 3, 1)[2].weight == 0.5)
assert(#mesh:hierarchy_level(mesh:stats().levels) == 1 and mesh:hierarchy_trace(3, 1)[1].far_corners == 7)
same(mesh:locate_batch(ends), { 2, false })
same(mesh:owner_batch(asked), { 1, false })
same(mesh:edge_below_batch(asked), { 1, false })
same(mesh:edge_above_batch(asked), { 3, false })
same(mesh:locate_raster(pixels), { 2, false, 1, false })
assert(mesh:feature_batch(asked)[1].kind == "face" and mesh:barycentric_batch(asked)[2] == false)
assert(mesh:closest_batch(asked)[2].distance == 5)
for _, shape in ipairs({ polygon, mesh, outline }) do
    assert(shape:cast(1, -2, 1, 2).t == 0.5 and shape:cast(8, 8, 9, 9) == nil)
    assert(shape:cast_batch(starts, ends)[1].edge == 1 and shape:cast_batch(starts, ends)[2] == false)
end

local loop = { 1, 2, 2, 3, 3, 1 }
assert(polyloc.mesh_from_segments(square, loop):locate(3, 1) == 1 and polyloc.mesh(square, { ring_size = 4 }):face_count() == 1)
assert(polyloc.mesh_from_edges(square, { indices = loop, left_faces = { 8, 8, 8 } }):locate(3, 1) == 8)
assert(polyloc.mesh_from_lines(square, { 1, 2, 2, 4, 3, 1 }):vertices()[9] == 2)
assert(polyloc.sweep_locate(square, { indices = triangles, ring_faces = { 5, 6 } }, asked)[1].face == 5)
local axis = { indices = { 1, 2 }, left_faces = { 7 }, right_faces = { false } }
local diagram = assert(polyloc.diagram(square, axis, { "both" }))
assert(diagram:locate(99, -1) == nil and diagram:locate_batch(asked)[2] == 7)

-- Point sets.
local hull, solid, sites, range = polyloc.hull(square), polyloc.polyhedron(ramp), polyloc.sites(square), polyloc.range(square)
assert(hull:extreme(-1, 1) == 4 and hull:extreme_batch(starts)[1] == 2 and #hull:corners() == 4)
assert(solid:locate(1, 1, 2) == "outside" and solid:locate_batch(ramp)[4] == "boundary")
assert(solid:extreme(-1, 1, 0) == 4 and solid:extreme_batch(ramp)[3] == 3)
assert(#solid:corners() == 4 and solid:face_count() == 2 and solid:face(2)[1] == 1 and #solid:face(3) == 0)
assert(sites:nearest(1, 3) == 4 and sites:nearest_batch(asked)[1] == 2 and #sites:in_disc(0, 0, 4) == 3)
same(sites:k_nearest(1, 3.5, 9), { 4, 3, 1, 2 })
same(sites:k_nearest_batch(asked, 2), { 2, 1, 3, 4 })
assert(#sites:cell(1) == 2 and sites:cell(1)[1].neighbour == 2)
assert(range:count(0, 0, 4, 1) == 2 and range:dominated(0, 9) == 2 and range:dominated_batch(asked)[2] == 4)
assert(range:in_rectangle(1, 1, 9, 9)[1] == 3 and #range:in_disc(0, 0, 4) == 3 and #range:in_polygon(polygon) == 4)
assert(#polyloc.range(ffi.new("float[200]")):in_disc(0, 0, 1) == 100, "a list that needs a second, larger buffer")

-- Surfaces.
local surface = assert(polyloc.surface(ramp, triangles))
local start = surface:locate(1, 2, 0)
assert(start.z == 1 and not surface:locate(1, 2, 0, 9, 0.5) and surface:closest(-3, 2, 0).distance == 3)
assert(surface:walk(start, 3, 2).edge == nil and surface:walk(start, 9, 2).x == 4 and surface:nearest_wall(start).distance == 1)
assert(surface:locate_batch(ramp)[2].z == 4 and surface:closest_batch(ramp)[3].z == 4)
local walked = surface:walk_batch({ start, false }, asked)
assert(walked[1].z == 3 and walked[2] == false and surface:nearest_wall_batch(walked)[1].distance == 1)

-- Scenes.
local scene = assert(polyloc.scene())
local ids = assert(scene:insert_batch({ polygon, polygon }, { {}, { user = 7 } }))
local lists, lengths = scene:hits_batch(asked, 1)
assert(#lists[1] == 1 and lengths[1] == 2 and #lists[2] == 0 and scene:hits(1, 1)[1].user == 7)
assert(scene:move_batch(ids, { { 1, 0, 0, 1, 0, 0 }, { 1, 0, 0, 1, 30, 0 } }) and scene:move(ids[2], { 1, 0, 0, 1, 20, 0 }))
assert(scene:get_item(ids[2]).transform[5] == 20 and scene:get_item(0) == nil and scene:count() == 2)
assert(scene:topmost(21, 1).item == ids[2] and not scene:topmost(21, 1, 0, 0) and scene:topmost_batch(asked)[2] == false)
assert(scene:nearest(18, 1).distance == 2 and scene:nearest_batch(asked)[2].distance == 5 and not scene:nearest(18, 1, 1))
assert(scene:cast(10, 1, 30, 1).user == 7 and scene:cast_batch(starts, ends)[1].t == 0.25)
assert(#scene:in_rectangle(0, 0, 21, 4) == 2 and #scene:select_rectangle(0, 0, 21, 4, "enclosed") == 1)
assert(#scene:select_polygon(polygon) == 1 and scene:memory() > 0)
local stroke = assert(scene:insert(outline, { user = 0xffffffffffffffffULL }))
assert(scene:topmost(4, 1).user == 0xffffffffffffffffULL and scene:reorder(stroke, -1) and scene:topmost(4, 1).item == ids[1])
assert(scene:set_layers(stroke, 0) and #scene:hits(4, 1) == 1 and scene:remove(scene:insert_batch({ outline })[1]))
assert(scene:set_clip(ids[1], polyloc.polygon({ 0, 0, 4, 0, 4, 4 })) and not scene:topmost(1, 3))
assert(scene:set_clip(ids[1], nil) and scene:topmost(1, 3))
assert(scene:set_shape(ids[1], outline) and not scene:topmost(1, 3))
assert(scene:set_half_width(ids[1], 1) and scene:topmost(1, 3) and not scene:topmost(2, 2))
assert(scene:set_shape(ids[1], polygon) and scene:topmost(2, 2))

-- Saving.
for _, handle in ipairs({ polygon, mesh, diagram, hull, solid, sites, range, outline, surface }) do
    local bytes = handle:save()
    local opened = assert(polyloc.open(bytes))
    assert(polyloc.inspect(bytes).kind == handle.noun and opened:save() == bytes and opened:memory() > 0)
    assert(select(3, polyloc.open(bytes:sub(1, -2))).status == "invalid_data")
    opened:free()
end

-- Errors, and buffers of the wrong type or length.
local crossed = refused("cross", polyloc.mesh_from_segments(square, { 1, 3, 2, 4 }))
assert(crossed.status == "invalid_geometry" and crossed.element_kind == "edge" and #crossed.elements == 2 and crossed.x == 2)
assert(refused("", polyloc.polygon_from_path("M0 0 ?", 1)).elements[1] == 6)
refused("no field metod", polyloc.hull(square, { metod = "scan" }))
refused("borrow is no flag", polyloc.open(hull:save(), { flags = { "borrow" } }))
refused("whole", polyloc.mesh(square, { 1, 2, 2.5 }))
refused("not a number", polyloc.hull({ { 0, 0 }, { 1, 1 } }))
refused("threes", polyloc.polyhedron(square))
refused("each edge", polyloc.diagram(square, axis, {}))
refused("each id", scene:move_batch(ids, {}))
refused("polygon", scene:insert_batch({ polygon, outline }))
refused("polygon", scene:insert(mesh))
for _, element in ipairs({ "double", "float", "int32_t" }) do
    same(polygon:contains_batch(ffi.new(element .. "[?]", 4, asked)), { true, false })
end
for _, wrong in ipairs({ ffi.new("int16_t[4]"), ffi.new("uint32_t[4]"), ffi.new("double *"), ffi.new("double[2][2]"), "text" }) do
    raises("flat table", polygon.contains_batch, polygon, wrong)
end
raises("as many ends", mesh.cast_batch, mesh, starts, square)
raises("each place", surface.walk_batch, surface, { start }, asked)
raises("whole", sites.k_nearest, sites, 0, 0, -1)
raises("pixels", mesh.locate_raster, mesh, { width = 2 ^ 30, height = 2 ^ 30 })
raises("polygon", polygon.contains, mesh, 0, 0)
same(polygon:contains_batch({}), {})

-- A copy shares the handle's fate, and a scene outlives its shapes.
local doomed, copy = polyloc.polygon({ 50, 0, 54, 0, 50, 4 }), {}
for key, value in pairs(doomed) do copy[key] = value end
setmetatable(copy, getmetatable(doomed))
assert(scene:insert(doomed) and polyloc.C.polyloc_polygon_locate(copy, 51, 1) == polyloc.C.POLYLOC_INSIDE)
doomed:free()
copy:free()
raises("freed", copy.contains, copy, 0, 0)
raises("freed", range.in_polygon, range, doomed)
assert(scene:topmost(51, 1))
scene:free()

-- A handle that a finaliser brings back either works or says that it was freed.
local late
do
    local watcher = newproxy(true)
    local shape = polyloc.polygon(square)
    getmetatable(watcher).__gc = function() late = shape end
end
collectgarbage()
collectgarbage()
local ran, answer = pcall(late.contains, late, 1, 1)
assert(ran and answer == true or not ran and answer:find("freed"))

assert(polyloc.version() >= 1001 and ffi.sizeof(polyloc.ctype("polyloc_hit")) == 16)
-- Lua functions cannot be the allocator, since finalisers and other threads would call them.
unreached.set_allocator = nil
assert(not next(unreached), "never called: " .. tostring(next(unreached)))
print("Every call works.")
