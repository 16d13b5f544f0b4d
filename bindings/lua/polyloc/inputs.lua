-- Turns Lua values into what the C calls take, and raises an error for what cannot be.
--
-- The collector does not follow C pointers. So each function here that makes a struct with pointers
-- in it adds their arrays to `held`, a table that the caller keeps until the C call has returned.
local bit, ffi = require("bit"), require("ffi")
local library = require(((...):gsub("inputs$", "library")))
local types, K = library.types, library.constants

local inputs = {}

local function refuse(format, ...) error(format:format(...), 0) end

local function is_whole(value) return type(value) == "number" and value % 1 == 0 and math.abs(value) < 2 ^ 53 end

local function list(values, what)
    if type(values) ~= "table" then refuse("%s must be a table, not a %s", what, type(values)) end
    return values
end

-- A table of named fields, or nil. A misspelt name is refused, and not silently left out.
local function record(values, what, names)
    for key in pairs(list(values or {}, what)) do
        if not names:find(" " .. tostring(key) .. " ", 1, true) then
            refuse("%s has no field %s", what, tostring(key))
        end
    end
    return values or {}
end

local function hold(held, array)
    held[#held + 1] = array
    return array
end

-- Gives the function from a name to its constant. nil is the default, which is always 0.
local function choice(what, prefix, names)
    local values = {}
    for name in names:gmatch("%S+") do values[name] = K[prefix .. name:upper()] end
    return function(name)
        return name == nil and 0 or values[name] or refuse("%s is no %s: there are %s", tostring(name), what, names)
    end
end

local method = choice("method", "", "auto hierarchy slabs chains trapezoids scan convex star")
local cap = choice("cap", "CAP_", "butt round square")
local join = choice("join", "JOIN_", "miter round bevel")
local verb = choice("verb", "PATH_", "move line quadratic cubic arc close conic bulge")
-- There is no "borrow", since a Lua string is not aligned as that needs.
local flag = choice("flag", "FLAG_", "portable simple_polygon trusted hide_singular "
    .. "index_closest index_rays index_all_faces index_casts index_small")
inputs.fill_rule = choice("fill rule", "", "even_odd non_zero")
inputs.mode = choice("mode", "SELECT_", "touching enclosed")

function inputs.whole(value, least, most, what)
    if not is_whole(value) or value < least or value > most then
        refuse("%s must be a whole number from %.0f to %.0f", what, least, most)
    end
    return value
end

function inputs.count(value, what) return inputs.whole(value, 0, 2 ^ 31 - 1, what) end

-- A face or a site, from 1. nil, as a query gives for none, is none here too.
function inputs.index(value) return value and inputs.whole(value, 1, K.NONE, "an index") - 1 or K.NONE end

-- The bit library's results are signed.
function inputs.mask(value) return value and inputs.whole(value, -2 ^ 31, K.NONE, "a mask") % 2 ^ 32 or K.ALL_LAYERS end

function inputs.id(value)
    return ffi.istype("uint64_t", value) and value or inputs.whole(value, 0, 2 ^ 53 - 1, "an id")
end

function inputs.array(element, values, what, convert)
    local copy = types[element .. "[?]"](#list(values, what))
    for i = 1, #values do copy[i - 1] = convert(values[i]) end
    return copy
end

local function number(value)
    return type(value) == "number" and value or refuse("%s is not a number", tostring(value))
end

local SCALARS = { double = { K.F64, 8 }, float = { K.F32, 4 }, int = { K.I32, 4 } }

-- A flat table, which is copied, or an FFI array of double, float or int32_t, which is read in place.
function inputs.points(held, values, dimensions)
    if type(values) == "table" then values = inputs.array("double", values, "the points", number) end
    local scalar = type(values) == "cdata" and SCALARS[tostring(ffi.typeof(values)):match("^ctype<(%a+) %[[%d?]*%]>$")]
    if not scalar then refuse("points must be a flat table, or an FFI array of double, float or int32_t") end
    local stride = dimensions * scalar[2]
    if ffi.sizeof(values) % stride ~= 0 then
        refuse(dimensions == 2 and "the coordinates do not pair up" or "the coordinates do not come in threes")
    end
    local count = ffi.sizeof(hold(held, values)) / stride
    return types["@points"](values, values + 1, dimensions == 3 and values + 2 or nil, count, stride, scalar[1]), count
end

local function size(value) return is_whole(value) and value or refuse("%s is not a whole number", tostring(value)) end
local function position(value) return size(value) - 1 end
local function face_or_none(value) return value == false and -1 or position(value) end

local function integers(held, values, convert)
    if values == nil then return types["@indices"]() end
    return types["@indices"](hold(held, inputs.array("int64_t", values, "indices", convert)), #values, 0, K.INDEX_I64)
end

function inputs.sizes(held, values) return integers(held, values, size) end
function inputs.indices(held, values) return integers(held, values, position) end

-- Three vertex numbers to a triangle, or the fields of polyloc_faces.
function inputs.faces(held, faces)
    if faces and (list(faces, "faces")[1] or not next(faces)) then faces = { indices = faces } end
    faces = record(faces, "faces", " indices ring_sizes ring_faces ring_size ")
    return types["@faces"](inputs.indices(held, faces.indices), inputs.sizes(held, faces.ring_sizes),
        inputs.indices(held, faces.ring_faces), inputs.count(faces.ring_size or 0, "ring_size"))
end

function inputs.edges(held, edges)
    edges = record(edges, "edges", " indices left_faces right_faces ")
    return types["@edges"](inputs.indices(held, edges.indices), integers(held, edges.left_faces, face_or_none),
        integers(held, edges.right_faces, face_or_none))
end

local OPEN_ENDS = { [false] = 0, start = K.CELL_OPEN_START, ["end"] = K.CELL_OPEN_END }
OPEN_ENDS.both = K.CELL_OPEN_START + K.CELL_OPEN_END

function inputs.open_ends(ends, edges)
    if ends == nil then return nil end
    if #list(ends, "open_ends") ~= edges.left_faces.count then refuse("open_ends must have an entry for each edge") end
    return inputs.array("uint8_t", ends, "open_ends", function(name)
        return OPEN_ENDS[name] or refuse('an open end is false, "start", "end" or "both"')
    end)
end

function inputs.options(options)
    options = record(options, "options", " method fill_rule flags max_bytes ")
    local flags = 0
    for _, name in pairs(list(options.flags or {}, "flags")) do flags = bit.bor(flags, flag(name)) end
    return types["@options"](ffi.sizeof(types["@options"]), method(options.method), inputs.fill_rule(options.fill_rule),
        flags, inputs.whole(options.max_bytes or 0, 0, 2 ^ 53 - 1, "max_bytes"))
end

function inputs.path(held, path)
    path = record(path, "a path", " verbs values ")
    return types["@path"](hold(held, inputs.array("uint8_t", path.verbs, "verbs", verb)), #path.verbs,
        hold(held, inputs.array("double", path.values, "values", number)), #path.values)
end

function inputs.stroke(held, stroke)
    stroke = record(stroke, "a stroke", " width cap join miter_limit dashes dash_offset ")
    local dashes = stroke.dashes or {}
    return types["@stroke"](ffi.sizeof(types["@stroke"]), cap(stroke.cap), join(stroke.join), 0, stroke.width or 1,
        stroke.miter_limit or 0, stroke.dash_offset or 0, hold(held,
            inputs.array("double", dashes, "dashes", number)), #dashes)
end

-- Also gives the number of pixels.
function inputs.raster(raster)
    raster = record(raster, "a raster", " x y step_x step_y width height ")
    local width, height = inputs.count(raster.width, "width"), inputs.count(raster.height, "height")
    return types["@raster"](raster.x or 0, raster.y or 0, raster.step_x or 1, raster.step_y or 1, width, height, 0),
        inputs.count(width * height, "the number of pixels")
end

-- Six numbers, in the order of SVG's matrix.
function inputs.transform(m)
    if #list(m, "a transform") ~= 6 then refuse("a transform is six numbers") end
    return types["@transform"](m[1], m[2], m[3], m[4], m[5], m[6])
end

function inputs.z(value) return inputs.whole(value, -2 ^ 31, 2 ^ 31 - 1, "z") end

function inputs.item(item)
    item = record(item, "an item", " transform half_width user z layers ")
    return types["@item"](inputs.transform(item.transform or { 1, 0, 0, 1, 0, 0 }), item.half_width or 0,
        inputs.id(item.user or 0), inputs.z(item.z or 0), inputs.mask(item.layers))
end

-- An earlier result of a surface. false, as a batch gives for none, is on no face.
function inputs.place(place)
    local copy = types["@surface_point"]()
    copy.face = K.NONE
    if place == false then return copy end
    list(place, "a place")
    copy.x, copy.y, copy.z = place.x, place.y, place.z
    copy.face, copy.edge = inputs.index(place.face), inputs.index(place.edge)
    for i = 1, 3 do copy.weight[i - 1], copy.vertex[i - 1] = place.weight[i], inputs.index(place.vertex[i]) end
    return copy
end

function inputs.text(value, what) return type(value) == "string" and value or refuse("%s must be a string", what) end

return inputs
