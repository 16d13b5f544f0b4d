// Owning wrappers round polyloc's C handles. A create call that fails ends the run.
#pragma once

#include "contest.hpp"
#include "geometry.hpp"
#include "settings.hpp"

#include <memory>
#include <polyloc.h>

namespace bench {

template <class Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

// Holds any handle, and unlike a bare unique_ptr with a function for a deleter it can start empty.
template <class Handle> struct Held : Owned<Handle> {
    Held(Handle *handle = nullptr, void (*release)(Handle *) = nullptr)
        : Owned<Handle>(handle, release) {}
};

inline polyloc_points view(const Point *first, size_t count) {
    return polyloc_points_xy(reinterpret_cast<const double *>(first), count);
}
inline polyloc_points view(const Points &points) { return view(points.data(), points.size()); }

inline polyloc_options options(uint32_t method = POLYLOC_AUTO, uint32_t flags = 0) {
    return {sizeof(polyloc_options), method, POLYLOC_EVEN_ODD, flags, 0};
}

// Calls `make(inputs..., &handle, &error)`: create(polyloc_hull_free, polyloc_hull_create, &points,
// nullptr).
template <class Handle, class Make, class... Inputs>
Held<Handle> create(void (*release)(Handle *), Make make, Inputs... inputs) {
    Handle *handle;
    polyloc_error error;
    if (make(inputs..., &handle, &error) != POLYLOC_OK) die(error.message);
    return {handle, release};
}

inline Held<polyloc_polygon> make_polygon(const Points &ring, polyloc_options how = options()) {
    polyloc_points vertices = view(ring);
    return create(polyloc_polygon_free, polyloc_polygon_create, &vertices, nullptr, &how);
}

inline Held<polyloc_mesh> make_mesh(const Mesh &mesh, polyloc_options how = options()) {
    polyloc_points vertices = view(mesh.vertices);
    polyloc_faces faces{};
    faces.indices = polyloc_indices_u32(mesh.triangles.at(0).data(), 3 * mesh.triangles.size());
    return create(polyloc_mesh_free, polyloc_mesh_create, &vertices, &faces, &how);
}

// Enters an export of the form `ask(handle, x, y)`.
template <auto ask, class Handle>
auto &enter_single(Contest &contest, const Held<Handle> &held, const Points &queries) {
    return contest.each(queries, [handle = held.get()](Point p) { return ask(handle, p.x, p.y); });
}

// Enters its batch twin.
template <class Handle, class Result>
auto &enter_twin(Contest &contest,
                 polyloc_status (*ask)(const Handle *, const polyloc_points *, Result *),
                 const Held<Handle> &held, const Points &queries) {
    using Answer = std::conditional_t<std::is_same_v<Result, bool>, uint8_t, Result>;
    auto block = [ask, handle = held.get()](const Point *first, size_t count, Answer *out) {
        const polyloc_points points = view(first, count);
        if (ask(handle, &points, reinterpret_cast<Result *>(out)) != POLYLOC_OK)
            die("a batch failed");
    };
    return contest.batch<Answer>(queries, block);
}

} // namespace bench
