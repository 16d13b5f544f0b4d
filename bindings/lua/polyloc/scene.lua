-- The scene: its edits, which return true or else nil and a message, and its queries.
local folder = (...):gsub("scene$", "")
local library, handles = require(folder .. "library"), require(folder .. "handles")
local inputs, results = require(folder .. "inputs"), require(folder .. "results")
local call, types = library.call, library.types
local fallible, pointer, keeping, check = handles.fallible, handles.pointer, library.keeping, handles.check

local Scene, constructor = handles.class("scene")

local function is_stroke(shape) return type(shape) == "table" and shape.noun == "segments" end
local function shape_pointer(shape) return pointer(shape, is_stroke(shape) and "segments" or "polygon") end

Scene.insert = fallible(function(held, fault, self, shape, item)
    held.scene, held.shape = self, shape
    local placed, id = inputs.item(item), types["uint64_t[1]"]()
    local insert = is_stroke(shape) and call.scene_insert_stroke or call.scene_insert
    return insert(pointer(self, "scene"), shape_pointer(shape), placed, id, fault), results.id.read(id[0])
end)

-- The shapes are all polygons or all segments.
Scene.insert_batch = fallible(function(held, fault, self, shapes, items)
    held.scene, held.shapes = self, shapes
    local count, noun = #shapes, is_stroke(shapes[1]) and "segments" or "polygon"
    if items and #items ~= count then error("there must be an item for each shape", 0) end
    local placed = items and inputs.array("@item", items, "items", inputs.item)
    local ids, pointers = types["uint64_t[?]"](count), types["const @" .. noun .. " *[?]"](count)
    local insert = noun == "segments" and call.scene_insert_stroke_batch or call.scene_insert_batch
    for i = 1, count do pointers[i - 1] = pointer(shapes[i], noun) end
    return insert(pointer(self, "scene"), pointers, placed, count, ids, fault), results.list(results.id, ids, count)
end)

Scene.move_batch = fallible(function(held, fault, self, ids, transforms)
    held.scene = self
    if #transforms ~= #ids then error("there must be a transform for each id", 0) end
    local items = inputs.array("uint64_t", ids, "ids", inputs.id)
    local places = inputs.array("@transform", transforms, "transforms", inputs.transform)
    return call.scene_move_batch(pointer(self, "scene"), items, places, #ids, fault)
end)

Scene.remove = fallible(function(held, fault, self, id)
    held.scene = self
    return call.scene_remove(pointer(self, "scene"), inputs.id(id), fault)
end)

-- An edit that gives one item one new value.
local function setter(symbol, convert)
    return fallible(function(held, fault, self, id, value)
        held.scene, held.value = self, value
        local set, item, converted = call[symbol], inputs.id(id), convert(value)
        return set(pointer(self, "scene"), item, converted, fault)
    end)
end

Scene.move = setter("scene_move", inputs.transform)
Scene.reorder = setter("scene_reorder", inputs.z)
Scene.set_layers = setter("scene_set_layers", inputs.mask)
Scene.set_half_width = setter("scene_set_half_width", tonumber)
Scene.set_clip = setter("scene_set_clip", function(clip) return clip and pointer(clip, "polygon") or nil end)
local set_fill, set_stroke = setter("scene_set_shape", shape_pointer), setter("scene_set_stroke", shape_pointer)
function Scene:set_shape(id, shape) return (is_stroke(shape) and set_stroke or set_fill)(self, id, shape) end

Scene.count = handles.scalar("scene", "count", results.count)

function Scene:get_item(id)
    local out = types["@item"]()
    local found = keeping(self, call.scene_get_item(pointer(self, "scene"), inputs.id(id), out))
    return found and results.item.read(out) or nil
end

local hit, mask = results.hit, inputs.mask

Scene.topmost = handles.single("scene", hit, function(scene, out, _, x, y, radius, layers)
    return call.scene_topmost(scene, x, y, radius or 0, mask(layers), out)
end)
Scene.topmost_batch = handles.batch("scene", hit, 2, function(scene, out, queries, radius, layers)
    return call.scene_topmost_batch(scene, queries, radius or 0, mask(layers), out)
end)
Scene.hits = handles.list("scene", hit, function(scene, out, capacity, x, y, radius, layers)
    return call.scene_hits(scene, x, y, radius or 0, mask(layers), out, capacity)
end)
Scene.in_rectangle = handles.list("scene", hit, function(scene, out, capacity, x0, y0, x1, y1, layers)
    return call.scene_in_rectangle(scene, x0, y0, x1, y1, mask(layers), out, capacity)
end)
Scene.select_rectangle = handles.list("scene", hit, function(scene, out, capacity, x0, y0, x1, y1, mode, layers)
    return call.scene_select_rectangle(scene, x0, y0, x1, y1, inputs.mode(mode), mask(layers), out, capacity)
end)
Scene.select_polygon = handles.list("scene", hit, function(scene, out, capacity, lasso, mode, layers)
    local region = pointer(lasso, "polygon")
    return keeping(lasso, call.scene_select_polygon(scene, region, inputs.mode(mode), mask(layers), out, capacity))
end)

-- Gives a list for each query of its first `capacity` hits, and a list of their full lengths.
function Scene:hits_batch(points, capacity, radius, layers)
    local held, lists = { self }, {}
    local queries, count = inputs.points(held, points, 2)
    local out = types["@hit[?]"](inputs.count(count * inputs.count(capacity, "capacity"), "the number of hits"))
    local counts = types["size_t[?]"](count)
    check(keeping(held, call.scene_hits_batch(pointer(self, "scene"), queries, radius or 0, mask(layers), out,
        capacity, counts)))
    local lengths = results.list(results.count, counts, count)
    for i = 1, count do lists[i] = results.list(hit, out, math.min(lengths[i], capacity), (i - 1) * capacity) end
    return lists, lengths
end

-- The hit has a distance too.
local function nearest(found, distance)
    found = hit.read(found)
    if found then found.distance = distance end
    return found
end

function Scene:nearest(x, y, radius, layers)
    local out, distance = types["@hit"](), types["double[1]"]()
    keeping(self, call.scene_nearest(pointer(self, "scene"), x, y, radius or math.huge, mask(layers), out, distance))
    return nearest(out, distance[0])
end

function Scene:nearest_batch(points, radius, layers)
    local held, found = { self }, {}
    local queries, count = inputs.points(held, points, 2)
    local out, distances = types["@hit[?]"](count), types["double[?]"](count)
    check(keeping(held, call.scene_nearest_batch(pointer(self, "scene"), queries, radius or math.huge, mask(layers),
        out, distances)))
    for i = 1, count do found[i] = nearest(out[i - 1], distances[i - 1]) or false end
    return keeping(out, found)
end

-- The cast has the item and the user too.
local function cast(met, found)
    met, found = hit.read(met), results.cast.read(found)
    if met then found.item, found.user = met.item, met.user end
    return found
end

function Scene:cast(x0, y0, x1, y1, layers)
    local met, out = types["@hit"](), types["@cast"]()
    keeping(self, call.scene_cast(pointer(self, "scene"), x0, y0, x1, y1, mask(layers), met, out))
    return cast(met, out)
end

function Scene:cast_batch(starts, ends, layers)
    local held, found = { self }, {}
    local from, to, count = handles.casts(held, starts, ends)
    local met, out = types["@hit[?]"](count), types["@cast[?]"](count)
    check(keeping(held, call.scene_cast_batch(pointer(self, "scene"), from, to, mask(layers), met, out)))
    for i = 1, count do found[i] = cast(met[i - 1], out[i - 1]) or false end
    return keeping({ met, out }, found)
end

return constructor(function(_, out, fault, options) return call.scene_create(inputs.options(options), out, fault) end)
