-- Owns the C handles, and has the few shapes that every method takes.
--
-- A handle is a table of the C pointer and a `guard`. The guard is a small C object whose finaliser
-- frees the pointer and clears `alive`. Copies of the table share it, so none can outlive the memory.
local ffi = require("ffi")
local folder = (...):gsub("handles$", "")
local library, inputs, results = require(folder .. "library"), require(folder .. "inputs"), require(folder .. "results")
local call, types, keeping = library.call, library.types, library.keeping

local handles = {}

-- Any allocation may run a finaliser that frees a handle, so this comes last before the C call.
local function pointer(handle, noun)
    if type(handle) ~= "table" or handle.noun ~= noun then error("expected a handle of the kind " .. noun, 0) end
    if not handle.guard.alive then error("the " .. noun .. " has been freed", 0) end
    return handle.address
end
handles.pointer = pointer

local function release(guard, noun)
    if not guard.alive then return end
    guard.alive = false
    call[noun .. "_free"](guard.address)
end

-- Gives a function that returns its result, or else nil, a message and the details. `body` gets a
-- table to hold arrays in, an error to fill, and the arguments. It returns a status and the result.
function handles.fallible(body)
    return function(...)
        local held, fault = {}, types["@error"]()
        local ran, status, result = pcall(body, held, fault, ...)
        keeping(held)
        if not ran then return results.refusal(status) end
        if status ~= 0 then return results.failure(fault) end
        return result or true
    end
end

-- Gives a noun's table of methods, and a function that makes its constructors. Their `body` is as
-- for `fallible`, but gets the place for the handle too, and returns only the status.
function handles.class(noun)
    local methods = {}
    local metatable = { __index = methods, __tostring = function() return "polyloc " .. noun end }
    local function finalise(guard) release(guard, noun) end

    function methods:free() release(self.guard, self.noun) end
    function methods:pointer() return pointer(self, noun) end
    methods.memory = handles.scalar(noun, "memory", results.count)

    return methods, function(body)
        return handles.fallible(function(held, fault, ...)
            local out = types["@" .. noun .. " *[1]"]()
            local guard = types["struct { void *address; bool alive; }"]()
            local status = body(held, out, fault, ...)
            if status ~= 0 then return status end
            guard.address, guard.alive = out[0], true
            return status, setmetatable({ noun = noun, address = out[0], guard = ffi.gc(guard, finalise) }, metatable)
        end)
    end
end

-- A query whose arguments are numbers, and whose C result is the answer.
function handles.scalar(noun, name, kind)
    local symbol, read = noun .. "_" .. name, kind.read
    return function(self, ...) return read(keeping(self, call[symbol](pointer(self, noun), ...))) end
end

-- In the shapes below, `ask` makes the C call. It gets the pointer, the outputs, and the method's
-- arguments. It must not allocate; `prepare`, if there is one, converts the arguments that need to.
local function unchanged(...) return ... end

local function ask_with(ask, self, noun, out, extra, ...)
    return keeping(self, ask(pointer(self, noun), out, extra, ...))
end

-- A query that fills one struct: ask(pointer, out, _, ...).
function handles.single(noun, kind, ask, prepare)
    return function(self, ...)
        local out = types[kind.element]()
        ask_with(ask, self, noun, out, nil, (prepare or unchanged)(...))
        return kind.read(out)
    end
end

-- A query that lists: ask(pointer, out, capacity, ...). It is asked again if the list did not fit.
function handles.list(noun, kind, ask)
    return function(self, ...)
        local count = 16
        while true do
            local capacity, out = count, types[kind.element .. "[?]"](count)
            count = tonumber(ask_with(ask, self, noun, out, capacity, ...))
            if count <= capacity then return results.list(kind, out, count) end
        end
    end
end

-- The arguments have been checked by now, so this should never raise.
function handles.check(status)
    if status ~= 0 then error("the batch failed with status " .. status, 0) end
end

-- A batch of points: ask(pointer, out, queries, ...).
function handles.batch(noun, kind, dimensions, ask)
    return function(self, points, ...)
        local held = {}
        local queries, count = inputs.points(held, points, dimensions)
        local out = types[kind.element .. "[?]"](count)
        handles.check(keeping(held, ask_with(ask, self, noun, out, queries, ...)))
        return results.list(kind, out, count)
    end
end

-- The two views of a batch of casts, and their number.
function handles.casts(held, starts, ends)
    local from, count = inputs.points(held, starts, 2)
    local to, end_count = inputs.points(held, ends, 2)
    if count ~= end_count then error("there must be as many ends as starts", 0) end
    return from, to, count
end

return handles
