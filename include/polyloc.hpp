// polyloc for C++17: move-only handles over polyloc.h, whose comments document each call.
// It uses neither exceptions nor RTTI. MIT OR Apache-2.0.
//
//     std::vector<Vec2> corners = ...;
//     auto polygon = polyloc::Polygon::create(corners);
//     if (polygon && polygon.contains(x, y)) ...
//
// A create call that fails gives an empty handle, on which queries find nothing; pass a
// polyloc_error to learn why. A batch refuses an output that is shorter than its queries. A list
// fills as much of its output as there is, and returns the full count. Every handle but a scene
// also has save and open.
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
#include <string_view>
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

// What every handle has. get() gives the pointer that the C calls take.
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

    template <class Call, class T, class... Inputs>
    size_t list(Call call, Out<T> out, Inputs... inputs) const {
        return call(get(), inputs..., out.data, out.size);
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

// A name added to namespace polyloc can clash with a user's own after `using namespace polyloc`.
// So the types that callers never need to spell are kept in here.
namespace detail {

// An input: any contiguous range of T, or a pointer and a count. By default it is empty.
template <class T> struct In {
    const T *data = nullptr;
    size_t size = 0;

    In() = default;
    In(const T *first, size_t count) : data(first), size(count) {}
    template <class Range, class Each = Element<const Range>,
              class = std::enable_if_t<std::is_convertible_v<const Each *, const T *>>>
    In(const Range &range) : data(std::data(range)), size(std::size(range)) {
        static_assert(sizeof(Each) == sizeof(T), "polyloc reads this array in place, so its "
                                                 "elements must have no members of their own");
    }
};

// The bytes of any contiguous range, or a pointer and a size. Void is void or const void.
template <class Void> struct Bytes {
    Void *data = nullptr;
    size_t size = 0;
    // Whether the bytes belong to a temporary, and so are gone after the call.
    bool temporary = false;

    Bytes() = default;
    Bytes(Void *first, size_t count) : data(first), size(count) {}
    template <class Range, class Each = Element<Range>>
    Bytes(Range &&range)
        : data(std::data(range)), size(std::size(range) * sizeof(Each)),
          temporary(!std::is_reference_v<Range> &&
                    (!std::is_trivially_copyable_v<Range> || lies_in(data, range))) {
        static_assert(std::is_trivially_copyable_v<Each>, "saved bytes need a range of plain data");
    }
};

// Reports a bad argument as the library would. For lengths, which the C calls cannot see.
inline polyloc_status refuse(polyloc_error *error, std::string_view why) {
    if (error) {
        const double nowhere = std::numeric_limits<double>::quiet_NaN();
        *error = {
            nowhere, nowhere, POLYLOC_INVALID_ARGUMENT, POLYLOC_ELEMENT_NONE, {none, none, none},
            {}};
        for (size_t i = 0; i < why.size(); i++) error->message[i] = why[i];
    }
    return POLYLOC_INVALID_ARGUMENT;
}

// Whether `size` places hold `count` runs of `length`. It divides, since a product could overflow.
inline bool holds_runs(size_t size, size_t count, size_t length) {
    return length == 0 || size / length >= count;
}

// Whether `size` places reach the last pixel. The last row needs no padding after it.
inline bool holds_pixels(size_t size, const polyloc_raster &raster) {
    if (raster.width == 0 || raster.height == 0) return true;
    const size_t stride = raster.row_stride ? raster.row_stride : raster.width;
    return size >= raster.width && holds_runs(size - raster.width, raster.height - 1, stride);
}

// Whether an array that may be left out is either empty or long enough.
template <class Array> bool is_absent_or_holds(const Array &array, size_t count) {
    return array.size == 0 || array.size >= count;
}
template <class Array> auto data_or_null(const Array &array) {
    return array.size ? array.data : nullptr;
}

// What every immutable handle has.
template <class Self, class C, void(POLYLOC_CALL *destroy)(C *),
          size_t(POLYLOC_CALL *bytes)(const C *),
          size_t(POLYLOC_CALL *to_bytes)(const C *, void *, size_t),
          polyloc_status(POLYLOC_CALL *from_bytes)(const void *, size_t, const polyloc_options *,
                                                   C **, polyloc_error *)>
struct Savable : Handle<Self, C, destroy, bytes> {
    using Handle<Self, C, destroy, bytes>::Handle;

    // Returns the size in bytes, and writes only if it fits.
    size_t save(Bytes<void> out = {}) const { return to_bytes(this->get(), out.data, out.size); }
    // A temporary's bytes are copied even under POLYLOC_FLAG_BORROW.
    static Self open(Bytes<const void> saved, Options options = {},
                     polyloc_error *error = nullptr) {
        if (saved.temporary) options.flags &= ~uint32_t{POLYLOC_FLAG_BORROW};
        return Savable::make(from_bytes, options, error, saved.data, saved.size);
    }

  protected:
    template <class Call>
    polyloc_status casts(Call call, const PointsView &starts, const PointsView &ends,
                         Out<polyloc_cast> out) const {
        return out.size < starts.count ? POLYLOC_INVALID_ARGUMENT
                                       : call(this->get(), &starts, &ends, out.data);
    }

    template <class Call, class T>
    polyloc_status pixels(Call call, const polyloc_raster &raster, Out<T> out) const {
        return holds_pixels(out.size, raster) ? call(this->get(), &raster, out.data)
                                              : POLYLOC_INVALID_ARGUMENT;
    }

    template <class Call> polyloc_stats report(Call call) const {
        polyloc_stats filled = POLYLOC_STATS_INIT;
        call(this->get(), &filled);
        return filled;
    }
};

} // namespace detail

// Parsed SVG path data. It goes wherever a polyloc_path does.
class SvgPath {
  public:
    static SvgPath create(std::string_view text, polyloc_error *error = nullptr) {
        polyloc_path *made = nullptr;
        polyloc_path_create_from_svg(text.data(), text.size(), &made, error);
        SvgPath path;
        path.owned_.reset(made);
        return path;
    }
    explicit operator bool() const { return bool(owned_); }
    const polyloc_path *get() const { return owned_.get(); }
    // After a failure this is a path that every call refuses, so bad text is never an empty shape.
    operator const polyloc_path &() const {
        static constexpr polyloc_path refused{nullptr, 1, nullptr, 0};
        return owned_ ? *owned_ : refused;
    }

  private:
    struct Free {
        void operator()(polyloc_path *path) const { polyloc_path_free(path); }
    };
    std::unique_ptr<polyloc_path, Free> owned_;
};

struct Polygon
    : detail::Savable<Polygon, polyloc_polygon, polyloc_polygon_free, polyloc_polygon_memory,
                      polyloc_polygon_save, polyloc_polygon_open> {
    using Savable::Savable;
    static Polygon create(PointsView vertices, IndicesView ring_sizes = {}, Options options = {},
                          polyloc_error *error = nullptr) {
        return make(polyloc_polygon_create, options, error, &vertices, &ring_sizes);
    }
    static Polygon from_path(const polyloc_path &path, double tolerance, Options options = {},
                             polyloc_error *error = nullptr) {
        return make(polyloc_polygon_create_from_path, options, error, &path, tolerance);
    }
    static Polygon from_stroke(const polyloc_path &path, const polyloc_stroke &stroke,
                               double tolerance, Options options = {},
                               polyloc_error *error = nullptr) {
        return make(polyloc_polygon_create_from_stroke, options, error, &path, &stroke, tolerance);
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
    polyloc_location locate_rectangle(double x0, double y0, double x1, double y1) const {
        return polyloc_polygon_locate_rectangle(get(), x0, y0, x1, y1);
    }
    polyloc_location locate_disc(double x, double y, double radius) const {
        return polyloc_polygon_locate_disc(get(), x, y, radius);
    }
    polyloc_status locate_disc(PointsView centres, Out<polyloc_location> out, double radius) const {
        return batch(polyloc_polygon_locate_disc_batch, centres, out, radius);
    }
    std::optional<polyloc_cast> cast(double x0, double y0, double x1, double y1) const {
        return find<polyloc_cast>(polyloc_polygon_cast, x0, y0, x1, y1);
    }
    polyloc_status cast(PointsView starts, PointsView ends, Out<polyloc_cast> out) const {
        return casts(polyloc_polygon_cast_batch, starts, ends, out);
    }
    polyloc_status locate_raster(const polyloc_raster &raster, Out<polyloc_location> out) const {
        return pixels(polyloc_polygon_locate_raster, raster, out);
    }
    polyloc_stats stats() const { return report(polyloc_polygon_stats); }
};

struct Mesh : detail::Savable<Mesh, polyloc_mesh, polyloc_mesh_free, polyloc_mesh_memory,
                              polyloc_mesh_save, polyloc_mesh_open> {
    using Savable::Savable;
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
    static Mesh from_lines(PointsView vertices, IndicesView ends = {}, double gap = 0,
                           Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_mesh_create_from_lines, options, error, &vertices, &ends, gap);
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
        return list(polyloc_mesh_locate_all, out, x, y);
    }
    size_t face_count() const { return polyloc_mesh_face_count(get()); }
    size_t face_corners(uint32_t face, Out<polyloc_corner> out = {}) const {
        return list(polyloc_mesh_face_corners, out, face);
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
    size_t face_weights(uint32_t face, double x, double y,
                        Out<polyloc_corner_weight> out = {}) const {
        return list(polyloc_mesh_face_weights, out, face, x, y);
    }
    // Returns the number of vertices. Each takes two places, for its x and its y.
    size_t vertices(Out<double> out = {}) const {
        return polyloc_mesh_vertices(get(), out.data, out.size / 2);
    }
    size_t hierarchy_trace(double x, double y, Out<polyloc_hierarchy_triangle> out = {}) const {
        return list(polyloc_mesh_hierarchy_trace, out, x, y);
    }
    size_t hierarchy_level(uint32_t level, Out<polyloc_hierarchy_triangle> out = {}) const {
        return list(polyloc_mesh_hierarchy_level, out, level);
    }
    std::optional<polyloc_cast> cast(double x0, double y0, double x1, double y1) const {
        return find<polyloc_cast>(polyloc_mesh_cast, x0, y0, x1, y1);
    }
    polyloc_status cast(PointsView starts, PointsView ends, Out<polyloc_cast> out) const {
        return casts(polyloc_mesh_cast_batch, starts, ends, out);
    }
    polyloc_status locate_raster(const polyloc_raster &raster, Out<uint32_t> out) const {
        return pixels(polyloc_mesh_locate_raster, raster, out);
    }
    polyloc_stats stats() const { return report(polyloc_mesh_stats); }
};

struct Hull : detail::Savable<Hull, polyloc_hull, polyloc_hull_free, polyloc_hull_memory,
                              polyloc_hull_save, polyloc_hull_open> {
    using Savable::Savable;
    static Hull create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_hull_create, options, error, &points);
    }
    uint32_t extreme(double dx, double dy) const { return polyloc_hull_extreme(get(), dx, dy); }
    size_t corners(Out<uint32_t> out = {}) const { return list(polyloc_hull_corners, out); }
    polyloc_status extreme(PointsView directions, Out<uint32_t> out) const {
        return batch(polyloc_hull_extreme_batch, directions, out);
    }
};

struct Polyhedron
    : detail::Savable<Polyhedron, polyloc_polyhedron, polyloc_polyhedron_free,
                      polyloc_polyhedron_memory, polyloc_polyhedron_save, polyloc_polyhedron_open> {
    using Savable::Savable;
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
    size_t corners(Out<uint32_t> out = {}) const { return list(polyloc_polyhedron_corners, out); }
    size_t face_count() const { return polyloc_polyhedron_face_count(get()); }
    size_t face(uint32_t number, Out<uint32_t> out = {}) const {
        return list(polyloc_polyhedron_face, out, number);
    }
};

struct Sites : detail::Savable<Sites, polyloc_sites, polyloc_sites_free, polyloc_sites_memory,
                               polyloc_sites_save, polyloc_sites_open> {
    using Savable::Savable;
    static Sites create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_sites_create, options, error, &points);
    }
    uint32_t nearest(double x, double y) const { return polyloc_sites_nearest(get(), x, y); }
    size_t cell(uint32_t site, Out<polyloc_cell_edge> out = {}) const {
        return list(polyloc_sites_cell, out, site);
    }
    polyloc_status nearest(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_sites_nearest_batch, queries, out);
    }
    // k is the size of the output. Returns how many were written.
    size_t k_nearest(double x, double y, Out<uint32_t> out) const {
        return list(polyloc_sites_k_nearest, out, x, y);
    }
    polyloc_status k_nearest(PointsView queries, Out<uint32_t> out, size_t k) const {
        if (!detail::holds_runs(out.size, queries.count, k)) return POLYLOC_INVALID_ARGUMENT;
        return polyloc_sites_k_nearest_batch(get(), &queries, out.data, k);
    }
    size_t in_disc(double x, double y, double radius, Out<uint32_t> out = {}) const {
        return list(polyloc_sites_in_disc, out, x, y, radius);
    }
};

struct Range : detail::Savable<Range, polyloc_range, polyloc_range_free, polyloc_range_memory,
                               polyloc_range_save, polyloc_range_open> {
    using Savable::Savable;
    static Range create(PointsView points, Options options = {}, polyloc_error *error = nullptr) {
        return make(polyloc_range_create, options, error, &points);
    }
    size_t count(double x0, double y0, double x1, double y1) const {
        return polyloc_range_count(get(), x0, y0, x1, y1);
    }
    size_t dominated(double x, double y) const { return polyloc_range_dominated(get(), x, y); }
    size_t in_rectangle(double x0, double y0, double x1, double y1, Out<uint32_t> out = {}) const {
        return list(polyloc_range_in_rectangle, out, x0, y0, x1, y1);
    }
    size_t in_disc(double x, double y, double radius, Out<uint32_t> out = {}) const {
        return list(polyloc_range_in_disc, out, x, y, radius);
    }
    size_t in_polygon(const Polygon &lasso, Out<uint32_t> out = {}) const {
        return list(polyloc_range_in_polygon, out, lasso.get());
    }
    polyloc_status dominated(PointsView corners, Out<size_t> out) const {
        return batch(polyloc_range_dominated_batch, corners, out);
    }
};

struct Segments
    : detail::Savable<Segments, polyloc_segments, polyloc_segments_free, polyloc_segments_memory,
                      polyloc_segments_save, polyloc_segments_open> {
    using Savable::Savable;
    static Segments create(PointsView vertices, IndicesView ends = {}, Options options = {},
                           polyloc_error *error = nullptr) {
        return make(polyloc_segments_create, options, error, &vertices, &ends);
    }
    static Segments from_path(const polyloc_path &path, double tolerance, Options options = {},
                              polyloc_error *error = nullptr) {
        return make(polyloc_segments_create_from_path, options, error, &path, tolerance);
    }
    static Segments from_outline(const Polygon &polygon, Options options = {},
                                 polyloc_error *error = nullptr) {
        return make(polyloc_segments_create_from_outline, options, error, polygon.get());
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
    size_t in_disc(double x, double y, double radius, Out<uint32_t> out = {}) const {
        return list(polyloc_segments_in_disc, out, x, y, radius);
    }
    std::optional<polyloc_cast> cast(double x0, double y0, double x1, double y1) const {
        return find<polyloc_cast>(polyloc_segments_cast, x0, y0, x1, y1);
    }
    polyloc_status cast(PointsView starts, PointsView ends, Out<polyloc_cast> out) const {
        return casts(polyloc_segments_cast_batch, starts, ends, out);
    }
};

struct Diagram
    : detail::Savable<Diagram, polyloc_diagram, polyloc_diagram_free, polyloc_diagram_memory,
                      polyloc_diagram_save, polyloc_diagram_open> {
    using Savable::Savable;
    static Diagram create(PointsView vertices, const polyloc_edges &edges,
                          detail::In<uint8_t> open_ends = {}, Options options = {},
                          polyloc_error *error = nullptr) {
        if (open_ends.size != 0 && open_ends.size != edges.left_faces.count) {
            detail::refuse(error, "open_ends must have a byte for each edge");
            return Diagram();
        }
        return make(polyloc_diagram_create, options, error, &vertices, &edges,
                    detail::data_or_null(open_ends));
    }
    uint32_t locate(double x, double y) const { return polyloc_diagram_locate(get(), x, y); }
    polyloc_status locate(PointsView queries, Out<uint32_t> out) const {
        return batch(polyloc_diagram_locate_batch, queries, out);
    }
};

struct Surface
    : detail::Savable<Surface, polyloc_surface, polyloc_surface_free, polyloc_surface_memory,
                      polyloc_surface_save, polyloc_surface_open> {
    using Savable::Savable;
    using Place = polyloc_surface_point;
    static Surface create(PointsView vertices, Faces faces = Faces(), Options options = {},
                          polyloc_error *error = nullptr) {
        return make(polyloc_surface_create, options, error, &vertices, &faces);
    }
    std::optional<Place> locate(double x, double y, double z, double below = any_distance,
                                double above = any_distance) const {
        return find<Place>(polyloc_surface_locate, x, y, z, below, above);
    }
    std::optional<Place> closest(double x, double y, double z, double max_distance = any_distance,
                                 uint32_t flags = 0) const {
        return find<Place>(polyloc_surface_closest, x, y, z, max_distance, flags);
    }
    // Where the walk ends, or nothing if it cannot start. It has arrived if that edge is `none`.
    std::optional<Place> walk(const Place &from, double x, double y, double step = 0,
                              double gap = 0) const {
        Place end;
        polyloc_surface_walk(get(), &from, x, y, step, gap, &end);
        return end.face != none ? std::optional<Place>(end) : std::nullopt;
    }
    std::optional<Place> nearest_wall(const Place &from, double max_distance = any_distance,
                                      double step = 0, double gap = 0) const {
        return find<Place>(polyloc_surface_nearest_wall, &from, max_distance, step, gap);
    }
    polyloc_status locate(PointsView queries, Out<Place> out, double below = any_distance,
                          double above = any_distance) const {
        return batch(polyloc_surface_locate_batch, queries, out, below, above);
    }
    polyloc_status closest(PointsView queries, Out<Place> out, double max_distance = any_distance,
                           uint32_t flags = 0) const {
        return batch(polyloc_surface_closest_batch, queries, out, max_distance, flags);
    }
    polyloc_status walk(detail::In<Place> from, PointsView targets, Out<Place> out, double step = 0,
                        double gap = 0) const {
        if (from.size != targets.count || out.size < from.size) return POLYLOC_INVALID_ARGUMENT;
        return polyloc_surface_walk_batch(get(), from.data, &targets, step, gap, out.data);
    }
    polyloc_status nearest_wall(detail::In<Place> from, Out<Place> out,
                                double max_distance = any_distance, double step = 0,
                                double gap = 0) const {
        if (out.size < from.size) return POLYLOC_INVALID_ARGUMENT;
        return polyloc_surface_nearest_wall_batch(get(), from.data, from.size, max_distance, step,
                                                  gap, out.data);
    }
};

struct Item : polyloc_item {
    Item() : polyloc_item POLYLOC_ITEM_INIT {}
};

struct Scene : Handle<Scene, polyloc_scene, polyloc_scene_free, polyloc_scene_memory> {
    struct Nearest : polyloc_hit {
        double distance;
    };
    struct Cast : polyloc_cast {
        polyloc_hit hit;
    };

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
    polyloc_status set_half_width(uint64_t id, double half_width, polyloc_error *error = nullptr) {
        return polyloc_scene_set_half_width(get(), id, half_width, error);
    }
    polyloc_status set_shape(uint64_t id, const Polygon &shape, polyloc_error *error = nullptr) {
        return polyloc_scene_set_shape(get(), id, shape.get(), error);
    }
    polyloc_status set_shape(uint64_t id, const Segments &stroke, polyloc_error *error = nullptr) {
        return polyloc_scene_set_stroke(get(), id, stroke.get(), error);
    }
    // An empty Polygon() removes the clip.
    polyloc_status set_clip(uint64_t id, const Polygon &clip, polyloc_error *error = nullptr) {
        return polyloc_scene_set_clip(get(), id, clip.get(), error);
    }
    // Many edits as one. The shapes are what get() gives; items and ids may be left empty.
    polyloc_status insert(detail::In<const polyloc_polygon *> shapes,
                          detail::In<polyloc_item> items, Out<uint64_t> ids = {},
                          polyloc_error *error = nullptr) {
        return insert_all(polyloc_scene_insert_batch, shapes, items, ids, error);
    }
    polyloc_status insert(detail::In<const polyloc_segments *> strokes,
                          detail::In<polyloc_item> items, Out<uint64_t> ids = {},
                          polyloc_error *error = nullptr) {
        return insert_all(polyloc_scene_insert_stroke_batch, strokes, items, ids, error);
    }
    polyloc_status move(detail::In<uint64_t> ids, detail::In<polyloc_transform> to,
                        polyloc_error *error = nullptr) {
        if (to.size != ids.size)
            return detail::refuse(error, "there must be a transform for each id");
        return polyloc_scene_move_batch(get(), ids.data, to.data, ids.size, error);
    }
    size_t count() const { return polyloc_scene_count(get()); }
    std::optional<polyloc_item> get_item(uint64_t id) const {
        return find<polyloc_item>(polyloc_scene_get_item, id);
    }
    std::optional<polyloc_hit> topmost(double x, double y, double radius = 0,
                                       uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return find<polyloc_hit>(polyloc_scene_topmost, x, y, radius, mask);
    }
    size_t hits(double x, double y, Out<polyloc_hit> out = {}, double radius = 0,
                uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return list(polyloc_scene_hits, out, x, y, radius, mask);
    }
    size_t in_rectangle(double x0, double y0, double x1, double y1, Out<polyloc_hit> out = {},
                        uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return list(polyloc_scene_in_rectangle, out, x0, y0, x1, y1, mask);
    }
    polyloc_status topmost(PointsView queries, Out<polyloc_hit> out, double radius = 0,
                           uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return batch(polyloc_scene_topmost_batch, queries, out, radius, mask);
    }
    // Query i's list starts at out[i * capacity], and counts[i] is its full length.
    polyloc_status hits(PointsView queries, Out<polyloc_hit> out, size_t capacity,
                        Out<size_t> counts, double radius = 0,
                        uint32_t mask = POLYLOC_ALL_LAYERS) const {
        if (counts.size < queries.count || !detail::holds_runs(out.size, queries.count, capacity))
            return POLYLOC_INVALID_ARGUMENT;
        return polyloc_scene_hits_batch(get(), &queries, radius, mask, out.data, capacity,
                                        counts.data);
    }
    std::optional<Nearest> nearest(double x, double y, double radius = any_distance,
                                   uint32_t mask = POLYLOC_ALL_LAYERS) const {
        Nearest found;
        if (!polyloc_scene_nearest(get(), x, y, radius, mask, &found, &found.distance))
            return std::nullopt;
        return found;
    }
    // distances may be left empty.
    polyloc_status nearest(PointsView queries, Out<polyloc_hit> out, Out<double> distances = {},
                           double radius = any_distance, uint32_t mask = POLYLOC_ALL_LAYERS) const {
        if (out.size < queries.count || !detail::is_absent_or_holds(distances, queries.count))
            return POLYLOC_INVALID_ARGUMENT;
        return polyloc_scene_nearest_batch(get(), &queries, radius, mask, out.data,
                                           detail::data_or_null(distances));
    }
    std::optional<Cast> cast(double x0, double y0, double x1, double y1,
                             uint32_t mask = POLYLOC_ALL_LAYERS) const {
        Cast found;
        if (!polyloc_scene_cast(get(), x0, y0, x1, y1, mask, &found.hit, &found))
            return std::nullopt;
        return found;
    }
    // Either output may be left empty.
    polyloc_status cast(PointsView starts, PointsView ends, Out<polyloc_hit> met,
                        Out<polyloc_cast> out = {}, uint32_t mask = POLYLOC_ALL_LAYERS) const {
        if (!detail::is_absent_or_holds(met, starts.count) ||
            !detail::is_absent_or_holds(out, starts.count))
            return POLYLOC_INVALID_ARGUMENT;
        return polyloc_scene_cast_batch(get(), &starts, &ends, mask, detail::data_or_null(met),
                                        detail::data_or_null(out));
    }
    size_t select_rectangle(double x0, double y0, double x1, double y1, Out<polyloc_hit> out = {},
                            uint32_t mode = POLYLOC_SELECT_TOUCHING,
                            uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return list(polyloc_scene_select_rectangle, out, x0, y0, x1, y1, mode, mask);
    }
    size_t select_polygon(const Polygon &lasso, Out<polyloc_hit> out = {},
                          uint32_t mode = POLYLOC_SELECT_TOUCHING,
                          uint32_t mask = POLYLOC_ALL_LAYERS) const {
        return list(polyloc_scene_select_polygon, out, lasso.get(), mode, mask);
    }

  private:
    template <class Call, class Shape>
    polyloc_status insert_all(Call call, detail::In<Shape> shapes, detail::In<polyloc_item> items,
                              Out<uint64_t> ids, polyloc_error *error) {
        if ((items.size != 0 && items.size != shapes.size) ||
            !detail::is_absent_or_holds(ids, shapes.size))
            return detail::refuse(error,
                                  "items and ids must be empty, or have a place for each shape");
        return call(get(), shapes.data, detail::data_or_null(items), shapes.size,
                    detail::data_or_null(ids), error);
    }
};

// Polygon::locate with no handle. Nothing if the rings are refused.
inline std::optional<polyloc_location> rings_locate(PointsView vertices, double x, double y,
                                                    IndicesView ring_sizes = {},
                                                    uint32_t fill_rule = POLYLOC_EVEN_ODD,
                                                    polyloc_error *error = nullptr) {
    polyloc_location found;
    if (polyloc_rings_locate(&vertices, &ring_sizes, fill_rule, x, y, &found, error))
        return std::nullopt;
    return found;
}

inline polyloc_status sweep_locate(PointsView vertices, const Faces &faces, PointsView queries,
                                   Out<polyloc_swept> out, Options options = {},
                                   polyloc_error *error = nullptr) {
    if (out.size < queries.count) return detail::refuse(error, "out is shorter than the queries");
    return polyloc_sweep_locate(&vertices, &faces, &queries, &options, out.data, error);
}

inline std::optional<polyloc_saved_info> saved_inspect(detail::Bytes<const void> saved,
                                                       polyloc_error *error = nullptr) {
    polyloc_saved_info info;
    if (polyloc_saved_inspect(saved.data, saved.size, &info, error)) return std::nullopt;
    return info;
}

inline uint32_t library_version() { return polyloc_version(); }

inline polyloc_status set_allocator(polyloc_allocate_fn allocate, polyloc_deallocate_fn deallocate,
                                    void *user = nullptr, polyloc_error *error = nullptr) {
    return polyloc_set_allocator(allocate, deallocate, user, error);
}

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
