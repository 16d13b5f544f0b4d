// polyloc for C++17: move-only handles over polyloc.h, whose comments document each call.
// It uses neither exceptions nor RTTI. MIT OR Apache-2.0.
//
//     std::vector<Vec2> corners = ...;
//     auto polygon = polyloc::Polygon::create(corners);
//     if (polygon && polygon.contains(x, y)) ...
//
// A create call that fails gives an empty handle, on which queries find nothing; pass a
// polyloc_error to learn why. A batch refuses an output that is shorter than its queries. A list
// fills as much of its output as there is, and returns the full count.
#ifndef POLYLOC_HPP
#define POLYLOC_HPP

#include "polyloc.h"

// Windows and leak checkers make macros of these names, which the standard library uses.
#pragma push_macro("new")
#pragma push_macro("min")
#pragma push_macro("max")
#pragma push_macro("malloc")
#pragma push_macro("calloc")
#pragma push_macro("realloc")
#pragma push_macro("free")
#undef new
#undef min
#undef max
#undef malloc
#undef calloc
#undef realloc
#undef free
#pragma pack(push, 8)

#include <cstdint>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#if __cplusplus >= 202002L || (defined(__GNUC__) && __GNUC__ >= 10 && !defined(__clang__))
#define POLYLOC_RETURNS_COPY [[nodiscard("this returns new options: assign them")]]
#else
#define POLYLOC_RETURNS_COPY [[nodiscard]]
#endif

namespace polyloc {

namespace detail {

template <class Range>
using Element =
    std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>>;

template <class, template <class> class, class = void> inline constexpr bool has = false;
template <class T, template <class> class Member>
inline constexpr bool has<T, Member, std::void_t<Member<T>>> = true;
template <class T> using lower_x = decltype(&std::declval<const T &>().x);
template <class T> using lower_z = decltype(&std::declval<const T &>().z);
template <class T> using upper_x = decltype(&std::declval<const T &>().X);
template <class T> using upper_z = decltype(&std::declval<const T &>().Z);
template <class T> using array_size = decltype(std::size(std::declval<const T &>()));
template <class T> using allocator = typename T::allocator_type;
template <class T> using pointee = typename T::element_type;
template <class T> using subscript = decltype(std::declval<const T &>()[0]);

// Whether `part` lies within the bytes of `whole`.
template <class Whole> bool lies_in(const void *part, const Whole &whole) {
    const auto address = [](const void *of) { return reinterpret_cast<std::uintptr_t>(of); };
    return address(part) - address(std::addressof(whole)) < sizeof whole;
}

// For overloads that take only a temporary range.
template <class Range>
using Temporary =
    std::enable_if_t<!std::is_reference_v<Range> && std::is_move_constructible_v<Range>,
                     Element<const Range>>;

// Moves a temporary range to the heap, and returns it there. A temporary that only views other
// memory, as a span does, is left alone.
template <class Range> const Range &keep(Range &temporary, std::shared_ptr<const void> &owner) {
    if (std::is_trivially_copyable_v<Range> && !lies_in(std::data(temporary), temporary))
        return temporary;
    auto kept = std::make_shared<std::remove_const_t<Range>>(std::move(temporary));
    owner = kept;
    return *kept;
}

// A base class, so that the temporary has its new home before the view of it is made.
struct Owner {
    std::shared_ptr<const void> kept;
};

template <class Scalar> constexpr uint32_t scalar_type() {
    static_assert(std::is_same_v<Scalar, double> || std::is_same_v<Scalar, float> ||
                      std::is_same_v<Scalar, int32_t>,
                  "coordinates must be double, float or int32_t");
    return std::is_same_v<Scalar, double>  ? POLYLOC_F64
           : std::is_same_v<Scalar, float> ? POLYLOC_F32
                                           : POLYLOC_I32;
}

template <class Integer> constexpr uint32_t index_type() {
    static_assert(std::is_integral_v<Integer> &&
                      (sizeof(Integer) >= 4 || std::is_same_v<Integer, uint16_t>),
                  "indices must be uint16_t, or integers of 32 or 64 bits");
    if (sizeof(Integer) == 2) return POLYLOC_INDEX_U16;
    if (sizeof(Integer) == 4)
        return std::is_signed_v<Integer> ? POLYLOC_INDEX_I32 : POLYLOC_INDEX_U32;
    return std::is_signed_v<Integer> ? POLYLOC_INDEX_I64 : POLYLOC_INDEX_U64;
}

} // namespace detail

inline constexpr uint32_t none = POLYLOC_NONE;
inline constexpr double any_distance = std::numeric_limits<double>::infinity();

// A contiguous range of the caller's own vector type, borrowed for one call.
struct PointsView : polyloc_points {
    PointsView(const polyloc_points &view) : polyloc_points(view) {}

    // The elements have members x, y and perhaps z; or X, Y and perhaps Z; or are arrays.
    template <class Range, class Vector = detail::Element<const Range>>
    PointsView(const Range &range) : PointsView(std::size(range), sizeof(Vector)) {
        if (count == 0) return;
        const Vector &first = *std::data(range);
        if constexpr (detail::has<Vector, detail::lower_x>) {
            start_at(first, first.x, first.y);
            if constexpr (detail::has<Vector, detail::lower_z>) z = &first.z;
        } else if constexpr (detail::has<Vector, detail::upper_x>) {
            start_at(first, first.X, first.Y);
            if constexpr (detail::has<Vector, detail::upper_z>) z = &first.Z;
        } else {
            static_assert(!std::is_pointer_v<Vector> && !detail::has<Vector, detail::allocator> &&
                              !detail::has<Vector, detail::pointee>,
                          "polyloc reads coordinates in place, so each element must hold its own: "
                          "use std::array or a struct, and not a vector, a span or a pointer");
            static_assert(std::is_lvalue_reference_v<detail::subscript<Vector>>,
                          "polyloc reads coordinates in place, but this operator[] returns a copy: "
                          "name the members, as in Points(range, &Vec::a, &Vec::b), or fill in a "
                          "polyloc_points");
            start_at(first, first[0], first[1]);
            if constexpr (detail::has<Vector, detail::array_size>) {
                if constexpr (sizeof first > 2 * sizeof first[0]) z = &first[2];
            }
        }
    }

    // Any two or three members: Points(vertices, &Vertex::x, &Vertex::z).
    template <class Range, class Scalar, class Vector>
    PointsView(const Range &range, Scalar Vector::*x_of, Scalar Vector::*y_of,
               Scalar Vector::*z_of = nullptr)
        : PointsView(std::size(range), sizeof(detail::Element<const Range>)) {
        if (count == 0) return;
        const Vector &first = *std::data(range);
        start_at(*std::data(range), first.*x_of, first.*y_of);
        if (z_of) z = &(first.*z_of);
    }

  private:
    PointsView(size_t size, size_t step)
        : polyloc_points{nullptr, nullptr, nullptr, size, step, POLYLOC_F64} {}

    // Coordinates that lie outside their element have no stride. Where the compiler could not tell,
    // the view stays NULL, and the call that gets it fails.
    template <class Vector, class Scalar>
    void start_at(const Vector &first, const Scalar &first_x, const Scalar &first_y) {
        type = detail::scalar_type<Scalar>();
        if (count == 1 || (detail::lies_in(&first_x, first) && detail::lies_in(&first_y, first)))
            x = &first_x, y = &first_y;
    }
};

// The same as a variable. It borrows a named range, and keeps a temporary one alive.
struct Points : private detail::Owner, PointsView {
    Points(const polyloc_points &view) : PointsView(view) {}
    template <class Range, class = detail::Element<const Range>, class... Members>
    Points(const Range &range, Members... members) : PointsView(range, members...) {}
    template <class Range, class = detail::Temporary<Range>, class... Members>
    Points(Range &&range, Members... members)
        : Owner(), PointsView(detail::keep(range, kept), members...) {}
};

// A contiguous range of integers, borrowed for one call. By default it is absent.
struct IndicesView : polyloc_indices {
    IndicesView() : polyloc_indices{} {}
    IndicesView(const polyloc_indices &view) : polyloc_indices(view) {}
    template <class Range, class Integer = detail::Element<const Range>>
    IndicesView(const Range &range)
        : polyloc_indices{std::data(range), std::size(range), 0, detail::index_type<Integer>()} {}
};

// The same as a variable. It borrows a named range, and keeps a temporary one alive.
struct Indices : private detail::Owner, IndicesView {
    Indices() = default;
    Indices(const polyloc_indices &view) : IndicesView(view) {}
    template <class Range, class = detail::Element<const Range>>
    Indices(const Range &range) : IndicesView(range) {}
    template <class Range, class = detail::Temporary<Range>>
    Indices(Range &&range) : Owner(), IndicesView(detail::keep(range, kept)) {}
};

// Triangles, rings of one size, or rings of any sizes. It keeps temporary ranges alive.
struct Faces : polyloc_faces {
    Faces(const polyloc_faces &view) : polyloc_faces(view) {}
    explicit Faces(Indices corners = {}, uint32_t size = 3)
        : polyloc_faces{corners, {}, {}, size}, kept_{corners, {}, {}} {}
    Faces(Indices corners, Indices sizes, Indices numbers = {})
        : polyloc_faces{corners, sizes, numbers, 0}, kept_{corners, sizes, numbers} {}

  private:
    Indices kept_[3];
};

struct Options : polyloc_options {
    Options() : polyloc_options POLYLOC_OPTIONS_INIT {}
    POLYLOC_RETURNS_COPY Options with_method(uint32_t value) const {
        Options copy = *this;
        copy.method = value;
        return copy;
    }
    POLYLOC_RETURNS_COPY Options with_fill_rule(uint32_t value) const {
        Options copy = *this;
        copy.fill_rule = value;
        return copy;
    }
    POLYLOC_RETURNS_COPY Options with_flags(uint32_t value) const {
        Options copy = *this;
        copy.flags |= value;
        return copy;
    }
    POLYLOC_RETURNS_COPY Options with_max_bytes(uint64_t value) const {
        Options copy = *this;
        copy.max_bytes = value;
        return copy;
    }
};

// Where results go: any contiguous range of T, or by default nowhere.
template <class T> struct Out {
    T *data = nullptr;
    size_t size = 0;

    Out() = default;
    Out(T *first, size_t count) : data(first), size(count) {}
    template <class Range, class = detail::Element<Range>>
    Out(Range &&range) : data(std::data(range)), size(std::size(range)) {}
};

// What every handle has. get() serves any C call that has no twin here.
template <class Self, class C, void(POLYLOC_CALL *destroy)(C *),
          size_t(POLYLOC_CALL *bytes)(const C *)>
class Handle {
  public:
    Handle() = default;
    explicit Handle(C *adopted) : owned_(adopted) {}
    explicit operator bool() const { return bool(owned_); }
    C *get() const { return owned_.get(); }
    C *release() { return owned_.release(); }
    size_t memory() const { return bytes(get()); }

  protected:
    template <class Create, class... Inputs>
    static Self make(Create create, const Options &options, polyloc_error *error,
                     Inputs... inputs) {
        C *made = nullptr;
        create(inputs..., &options, &made, error);
        return Self(made);
    }

    template <class Call, class T, class... Extra>
    polyloc_status batch(Call call, const PointsView &queries, Out<T> out, Extra... extra) const {
        return out.size < queries.count ? POLYLOC_INVALID_ARGUMENT
                                        : call(get(), &queries, extra..., out.data);
    }

    template <class T, class Call, class... Inputs>
    std::optional<T> find(Call call, Inputs... inputs) const {
        T found;
        return call(get(), inputs..., &found) ? std::optional<T>(found) : std::nullopt;
    }

  private:
    struct Free {
        void operator()(C *handle) const { destroy(handle); }
    };
    std::unique_ptr<C, Free> owned_;
};

struct Polygon : Handle<Polygon, polyloc_polygon, polyloc_polygon_free, polyloc_polygon_memory> {
    using Handle::Handle;
    static Polygon create(PointsView vertices, IndicesView ring_sizes = {}, Options options = {},
                          polyloc_error *error = nullptr) {
        return make(polyloc_polygon_create, options, error, &vertices, &ring_sizes);
    }
    static Polygon from_path(const polyloc_path &path, double tolerance, Options options = {},
                             polyloc_error *error = nullptr) {
        return make(polyloc_polygon_create_from_path, options, error, &path, tolerance);
    }
    polyloc_location locate(double x, double y) const {
        return polyloc_polygon_locate(get(), x, y);
    }
    bool contains(double x, double y) const { return polyloc_polygon_contains(get(), x, y); }
    bool owns(double x, double y) const { return polyloc_polygon_owns(get(), x, y); }
    bool hit(double x, double y, double radius) const {
        return polyloc_polygon_hit(get(), x, y, radius);
    }
    double signed_distance(double x, double y) const {
        return polyloc_polygon_signed_distance(get(), x, y);
    }
    std::optional<polyloc_closest> closest(double x, double y, double max_distance = any_distance,
                                           uint32_t flags = 0) const {
        return find<polyloc_closest>(polyloc_polygon_closest, x, y, max_distance, flags);
    }
    polyloc_status locate(PointsView queries, Out<polyloc_location> out) const {
        return batch(polyloc_polygon_locate_batch, queries, out);
    }
    polyloc_status contains(PointsView queries, Out<bool> out) const {
        return batch(polyloc_polygon_contains_batch, queries, out);
    }
    polyloc_status owns(PointsView queries, Out<bool> out) const {
        return batch(polyloc_polygon_owns_batch, queries, out);
    }
    polyloc_status hit(PointsView queries, Out<bool> out, double radius) const {
        return batch(polyloc_polygon_hit_batch, queries, out, radius);
    }
    polyloc_status signed_distance(PointsView queries, Out<double> out) const {
        return batch(polyloc_polygon_signed_distance_batch, queries, out);
    }
    polyloc_status closest(PointsView queries, Out<polyloc_closest> out,
                           double max_distance = any_distance, uint32_t flags = 0) const {
        return batch(polyloc_polygon_closest_batch, queries, out, max_distance, flags);
    }
};

struct Mesh : Handle<Mesh, polyloc_mesh, polyloc_mesh_free, polyloc_mesh_memory> {
    using Handle::Handle;
    static Mesh create(PointsView vertices, Faces faces = Faces(), Options options = {},
                       polyloc_error *error = nullptr) {
        return make(polyloc_mesh_create, options, error, &vertices, &faces);
    }
    static Mesh from_edges(PointsView vertices, const polyloc_edges &edges, Options options = {},
                           polyloc_error *error = nullptr) {
        return make(polyloc_mesh_create_from_edges, options, error, &vertices, &edges);
    }
    static Mesh from_segments(PointsView vertices, IndicesView ends = {}, Options options = {},
                              polyloc_error *error = nullptr) {
        return make(polyloc_mesh_create_from_segments, options, error, &vertices, &ends);
    }
    uint32_t locate(double x, double y) const { return polyloc_mesh_locate(get(), x, y); }
    uint32_t owner(double x, double y) const { return polyloc_mesh_owner(get(), x, y); }
    uint32_t edge_below(double x, double y) const { return polyloc_mesh_edge_below(get(), x, y); }
    uint32_t edge_above(double x, double y) const { return polyloc_mesh_edge_above(get(), x, y); }
    std::optional<polyloc_feature> feature(double x, double y) const {
        return find<polyloc_feature>(polyloc_mesh_feature, x, y);
    }
    std::optional<polyloc_weights> barycentric(double x, double y) const {
        return find<polyloc_weights>(polyloc_mesh_barycentric, x, y);
    }
    std::optional<polyloc_closest> closest(double x, double y, double max_distance = any_distance,
                                           uint32_t flags = 0) const {
        return find<polyloc_closest>(polyloc_mesh_closest, x, y, max_distance, flags);
    }
    size_t locate_all(double x, double y, Out<uint32_t> out = {}) const {
        return polyloc_mesh_locate_all(get(), x, y, out.data, out.size);
    }
    size_t face_count() const { return polyloc_mesh_face_count(get()); }
    size_t face_corners(uint32_t face, Out<polyloc_corner> out = {}) const {
        return polyloc_mesh_face_corners(get(), face, out.data, out.size);
    }
    polyloc_status locate(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_mesh_locate_batch, queries, out);
    }
    polyloc_status owner(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_mesh_owner_batch, queries, out);
    }
    polyloc_status edge_below(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_mesh_edge_below_batch, queries, out);
    }
    polyloc_status edge_above(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_mesh_edge_above_batch, queries, out);
    }
    polyloc_status feature(PointsView queries, Out<polyloc_feature> out) const {
        return batch(polyloc_mesh_feature_batch, queries, out);
    }
    polyloc_status barycentric(PointsView queries, Out<polyloc_weights> out) const {
        return batch(polyloc_mesh_barycentric_batch, queries, out);
    }
    polyloc_status closest(PointsView queries, Out<polyloc_closest> out,
                           double max_distance = any_distance, uint32_t flags = 0) const {
        return batch(polyloc_mesh_closest_batch, queries, out, max_distance, flags);
    }
};

struct Hull : Handle<Hull, polyloc_hull, polyloc_hull_free, polyloc_hull_memory> {
    using Handle::Handle;
    static Hull create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_hull_create, options, error, &points);
    }
    uint32_t extreme(double dx, double dy) const { return polyloc_hull_extreme(get(), dx, dy); }
    size_t corners(Out<uint32_t> out = {}) const {
        return polyloc_hull_corners(get(), out.data, out.size);
    }
    polyloc_status extreme(PointsView directions, Out<uint32_t> out) const {
        return batch(polyloc_hull_extreme_batch, directions, out);
    }
};

struct Polyhedron
    : Handle<Polyhedron, polyloc_polyhedron, polyloc_polyhedron_free, polyloc_polyhedron_memory> {
    using Handle::Handle;
    static Polyhedron create(PointsView points, Options options = {},
                             polyloc_error *error = nullptr) {
        return make(polyloc_polyhedron_create, options, error, &points);
    }
    polyloc_location locate(double x, double y, double z) const {
        return polyloc_polyhedron_locate(get(), x, y, z);
    }
    uint32_t extreme(double dx, double dy, double dz) const {
        return polyloc_polyhedron_extreme(get(), dx, dy, dz);
    }
    polyloc_status locate(PointsView queries, Out<polyloc_location> out) const {
        return batch(polyloc_polyhedron_locate_batch, queries, out);
    }
    polyloc_status extreme(PointsView directions, Out<uint32_t> out) const {
        return batch(polyloc_polyhedron_extreme_batch, directions, out);
    }
};

struct Sites : Handle<Sites, polyloc_sites, polyloc_sites_free, polyloc_sites_memory> {
    using Handle::Handle;
    static Sites create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_sites_create, options, error, &points);
    }
    uint32_t nearest(double x, double y) const { return polyloc_sites_nearest(get(), x, y); }
    size_t cell(uint32_t site, Out<polyloc_cell_edge> out = {}) const {
        return polyloc_sites_cell(get(), site, out.data, out.size);
    }
    polyloc_status nearest(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_sites_nearest_batch, queries, out);
    }
};

struct Range : Handle<Range, polyloc_range, polyloc_range_free, polyloc_range_memory> {
    using Handle::Handle;
    static Range create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_range_create, options, error, &points);
    }
    size_t count(double x0, double y0, double x1, double y1) const {
        return polyloc_range_count(get(), x0, y0, x1, y1);
    }
    size_t dominated(double x, double y) const { return polyloc_range_dominated(get(), x, y); }
    size_t in_rectangle(double x0, double y0, double x1, double y1, Out<uint32_t> out = {}) const {
        return polyloc_range_in_rectangle(get(), x0, y0, x1, y1, out.data, out.size);
    }
    size_t in_disc(double x, double y, double radius, Out<uint32_t> out = {}) const {
        return polyloc_range_in_disc(get(), x, y, radius, out.data, out.size);
    }
    size_t in_polygon(const Polygon &lasso, Out<uint32_t> out = {}) const {
        return polyloc_range_in_polygon(get(), lasso.get(), out.data, out.size);
    }
    polyloc_status dominated(PointsView corners, Out<size_t> out) const {
        return batch(polyloc_range_dominated_batch, corners, out);
    }
};

struct Segments
    : Handle<Segments, polyloc_segments, polyloc_segments_free, polyloc_segments_memory> {
    using Handle::Handle;
    static Segments create(PointsView vertices, IndicesView ends = {}, Options options = {},
                           polyloc_error *error = nullptr) {
        return make(polyloc_segments_create, options, error, &vertices, &ends);
    }
    static Segments from_path(const polyloc_path &path, double tolerance, Options options = {},
                              polyloc_error *error = nullptr) {
        return make(polyloc_segments_create_from_path, options, error, &path, tolerance);
    }
    uint32_t nearest(double x, double y) const { return polyloc_segments_nearest(get(), x, y); }
    bool hit(double x, double y, double radius) const {
        return polyloc_segments_hit(get(), x, y, radius);
    }
    std::optional<polyloc_closest> closest(double x, double y,
                                           double max_distance = any_distance) const {
        return find<polyloc_closest>(polyloc_segments_closest, x, y, max_distance);
    }
    polyloc_status nearest(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_segments_nearest_batch, queries, out);
    }
    polyloc_status hit(PointsView queries, Out<bool> out, double radius) const {
        return batch(polyloc_segments_hit_batch, queries, out, radius);
    }
    polyloc_status closest(PointsView queries, Out<polyloc_closest> out,
                           double max_distance = any_distance) const {
        return batch(polyloc_segments_closest_batch, queries, out, max_distance);
    }
};

struct Item : polyloc_item {
    Item() : polyloc_item POLYLOC_ITEM_INIT {}
};

struct Scene : Handle<Scene, polyloc_scene, polyloc_scene_free, polyloc_scene_memory> {
    using Handle::Handle;
    static Scene create(Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_scene_create, options, error);
    }
    // The new item's id, or 0 on failure.
    uint64_t insert(const Polygon &shape, const polyloc_item &item = Item(),
                    polyloc_error *error = nullptr) {
        uint64_t id = 0;
        polyloc_scene_insert(get(), shape.get(), &item, &id, error);
        return id;
    }
    uint64_t insert(const Segments &stroke, const polyloc_item &item,
                    polyloc_error *error = nullptr) {
        uint64_t id = 0;
        polyloc_scene_insert_stroke(get(), stroke.get(), &item, &id, error);
        return id;
    }
    polyloc_status remove(uint64_t id, polyloc_error *error = nullptr) {
        return polyloc_scene_remove(get(), id, error);
    }
    polyloc_status move(uint64_t id, const polyloc_transform &to, polyloc_error *error = nullptr) {
        return polyloc_scene_move(get(), id, &to, error);
    }
    polyloc_status reorder(uint64_t id, int32_t z, polyloc_error *error = nullptr) {
        return polyloc_scene_reorder(get(), id, z, error);
    }
    polyloc_status set_layers(uint64_t id, uint32_t layers, polyloc_error *error = nullptr) {
        return polyloc_scene_set_layers(get(), id, layers, error);
    }
    size_t count() const { return polyloc_scene_count(get()); }
    std::optional<polyloc_hit> topmost(double x, double y, double radius = 0,
                                       uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return find<polyloc_hit>(polyloc_scene_topmost, x, y, radius, mask);
    }
    size_t hits(double x, double y, Out<polyloc_hit> out = {}, double radius = 0,
                uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return polyloc_scene_hits(get(), x, y, radius, mask, out.data, out.size);
    }
    size_t in_rectangle(double x0, double y0, double x1, double y1, Out<polyloc_hit> out = {},
                        uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return polyloc_scene_in_rectangle(get(), x0, y0, x1, y1, mask, out.data, out.size);
    }
    polyloc_status topmost(PointsView queries, Out<polyloc_hit> out, double radius = 0,
                           uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return batch(polyloc_scene_topmost_batch, queries, out, radius, mask);
    }
};

} // namespace polyloc

#undef POLYLOC_RETURNS_COPY
#pragma pack(pop)
#pragma pop_macro("new")
#pragma pop_macro("min")
#pragma pop_macro("max")
#pragma pop_macro("malloc")
#pragma pop_macro("calloc")
#pragma pop_macro("realloc")
#pragma pop_macro("free")

#endif
