-- Turns what the C calls give into Lua values. Indices count from 1, and none is nil.
--
-- A kind of result is { element = its C type, read = a function from that to the Lua value }.
local ffi = require("ffi")
local library = require(((...):gsub("results$", "library")))
local K = library.constants

local results = {}

local function names(prefix, listed)
    local by_value = {}
    for name in listed:gmatch("%S+") do by_value[K[prefix .. name:upper()]] = name end
    return function(value) return by_value[value] end
end

local function same(value) return value end
local function index(value) return value ~= K.NONE and value + 1 or nil end
-- A number if one can hold it, since only numbers work as the keys of tables.
local function id(value) return value < 2 ^ 53 and tonumber(value) or value end

results.verb = names("PATH_", "move line quadratic cubic arc close conic bulge")
results.index = { element = "uint32_t", read = index }
results.location = { element = "uint8_t", read = names("", "outside inside boundary") }
results.boolean = { element = "bool", read = same }
results.number = { element = "double", read = same }
results.count = { element = "size_t", read = tonumber }
results.id = { element = "uint64_t", read = id }

-- How fields of these names are read in any struct.
local READERS = { face = index, edge = index, vertex = index, ring = index, neighbour = index, item = id, user = id }
READERS.bytes, READERS.size, READERS.reserved = tonumber, function() end, function() end
READERS.transform = function(m) return { m.xx, m.yx, m.xy, m.yy, m.x, m.y } end

-- A struct becomes a table, or nil if its field `key` has the value that means nothing was found.
local function struct(name, key, nothing, own_readers)
    local function read(found)
        if key and found[key] == nothing then return nil end
        local copy = {}
        for _, field in ipairs(library.fields[name]) do
            local label = type(field) == "table" and field[1] or field
            local convert = own_readers and own_readers[label] or READERS[label] or same
            if label == field then
                copy[label] = convert(found[label])
            else
                copy[label] = {}
                for i = 1, field[2] do copy[label][i] = convert(found[label][i - 1]) end
            end
        end
        return library.keeping(found, copy)
    end
    results[name] = { element = "@" .. name, read = read }
end

struct("closest", "distance", math.huge)
struct("cast", "edge", K.NONE)
struct("feature", "face", K.NONE, { kind = names("FEATURE_", "face edge vertex") })
struct("weights", "face", K.NONE)
struct("surface_point", "face", K.NONE)
struct("hit", "item", 0)
struct("swept")
struct("corner")
struct("corner_weight")
struct("cell_edge")
struct("hierarchy_triangle")
struct("item")
struct("stats", nil, nil, { method = names("", "auto hierarchy slabs chains trapezoids scan convex star") })
struct("saved_info", nil, nil, {
    kind = names("KIND_", "polygon mesh hull polyhedron sites range segments surface diagram"),
    needs_rebuild = function(value) return value ~= 0 end,
})

-- A C array as a table, with false in place of nil so that it has no holes.
function results.list(kind, array, count, start)
    local copy = {}
    for i = 1, count do copy[i] = kind.read(array[(start or 0) + i - 1]) or false end
    -- An element only refers into the array, so the array must be in use until here.
    return library.keeping(array, copy)
end

local status = names("", "invalid_argument invalid_geometry limit out_of_memory internal invalid_data")
local element_kind = names("ELEMENT_", "vertex edge face ring command offset")

-- What a call that failed returns: nil, the message, and the details.
function results.failure(fault)
    local details = { status = status(fault.status), message = ffi.string(fault.message), elements = {} }
    details.element_kind = element_kind(fault.element_kind)
    for i = 1, 3 do details.elements[i] = index(fault.element[i - 1]) end
    -- NaN means that it has no place.
    if fault.x == fault.x then details.x, details.y = fault.x, fault.y end
    return nil, details.message, library.keeping(fault, details)
end

-- The same for input that never reached the library.
function results.refusal(message)
    return nil, message, { status = "invalid_argument", message = message, elements = {} }
end

return results
