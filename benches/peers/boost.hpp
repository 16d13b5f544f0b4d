// Boost.Geometry's R-tree, which a range of values bulk-loads.
// apt: libboost-dev
#pragma once

#include "harness/geometry.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace bench {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 2, geometry::cs::cartesian>;
template <class Value> using PackedTree = geometry::index::rtree<Value, geometry::index::rstar<16>>;

inline Corner corner(Point p) { return {p.x, p.y}; }

} // namespace bench
