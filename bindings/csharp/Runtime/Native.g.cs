// Generated from polyloc.h by generate.py. Do not edit.
using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    static class Native
    {
        #if (UNITY_IOS || UNITY_TVOS || UNITY_WEBGL) && !UNITY_EDITOR
        const string FileName = "__Internal";
        #else
        const string FileName = "polyloc";
        #endif
        const CallingConvention C = CallingConvention.Cdecl;

        [DllImport(FileName, EntryPoint = "polyloc_version", CallingConvention = C)]
        public static extern int Version();

        [DllImport(FileName, EntryPoint = "polyloc_set_allocator", CallingConvention = C)]
        static extern StatusCode polyloc_set_allocator(IntPtr allocate, IntPtr deallocate, IntPtr user, out polyloc_error error);
        public static void SetAllocator(IntPtr allocate, IntPtr deallocate, IntPtr user)
        {
            polyloc_error error;
            if (polyloc_set_allocator(allocate, deallocate, user, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_create", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_create(ref polyloc_points vertices, ref polyloc_indices ring_sizes, ref Options options, out Polygon result, out polyloc_error error);
        public static Polygon PolygonCreate(Points vertices, Indices ring_sizes, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var ring_sizes_view = pins.View(ring_sizes);
                Polygon result;
                polyloc_error error;
                if (polyloc_polygon_create(ref vertices_view, ref ring_sizes_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate", CallingConvention = C)]
        public static extern Location PolygonLocate(Polygon polygon, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_contains", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool PolygonContains(Polygon polygon, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_owns", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool PolygonOwns(Polygon polygon, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_locate_batch(Polygon polygon, ref polyloc_points queries, [In, Out] Location[] result);
        public static void PolygonLocateBatch(Polygon polygon, Points queries, Location[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_locate_batch(polygon, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_contains_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_contains_batch(Polygon polygon, ref polyloc_points queries, IntPtr result);
        public static void PolygonContainsBatch(Polygon polygon, Points queries, bool[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_contains_batch(polygon, ref queries_view, pins.Address(result)));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_owns_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_owns_batch(Polygon polygon, ref polyloc_points queries, IntPtr result);
        public static void PolygonOwnsBatch(Polygon polygon, Points queries, bool[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_owns_batch(polygon, ref queries_view, pins.Address(result)));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_rings_locate", CallingConvention = C)]
        static extern StatusCode polyloc_rings_locate(ref polyloc_points vertices, ref polyloc_indices ring_sizes, FillRule fill_rule, double x, double y, out Location result, out polyloc_error error);
        public static void RingsLocate(Points vertices, Indices ring_sizes, FillRule fill_rule, double x, double y, out Location result)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var ring_sizes_view = pins.View(ring_sizes);
                polyloc_error error;
                if (polyloc_rings_locate(ref vertices_view, ref ring_sizes_view, fill_rule, x, y, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_save", CallingConvention = C)]
        static extern UIntPtr polyloc_polygon_save(Polygon polygon, [In, Out] byte[] result, UIntPtr capacity);
        public static long PolygonSave(Polygon polygon, byte[] result)
        {
            return checked((long)(ulong)polyloc_polygon_save(polygon, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_open", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_open(IntPtr bytes, UIntPtr size, ref Options options, out Polygon result, out polyloc_error error);
        public static Polygon PolygonOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Polygon result;
                polyloc_error error;
                if (polyloc_polygon_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_stats", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_stats(Polygon polygon, ref Stats stats);
        public static void PolygonStats(Polygon polygon, ref Stats stats)
        {
            PolylocException.CheckBatch(polyloc_polygon_stats(polygon, ref stats));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_polygon_memory(Polygon polygon);
        public static long PolygonMemory(Polygon polygon)
        {
            return checked((long)(ulong)polyloc_polygon_memory(polygon));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_free", CallingConvention = C)]
        public static extern void PolygonFree(IntPtr polygon);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_create", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_create(ref polyloc_points vertices, ref polyloc_faces faces, ref Options options, out Mesh result, out polyloc_error error);
        public static Mesh MeshCreate(Points vertices, Faces faces, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var faces_view = pins.View(faces);
                Mesh result;
                polyloc_error error;
                if (polyloc_mesh_create(ref vertices_view, ref faces_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_locate", CallingConvention = C)]
        public static extern int MeshLocate(Mesh mesh, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_owner", CallingConvention = C)]
        public static extern int MeshOwner(Mesh mesh, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_locate_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_locate_batch(Mesh mesh, ref polyloc_points queries, [In, Out] int[] result);
        public static void MeshLocateBatch(Mesh mesh, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_locate_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_owner_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_owner_batch(Mesh mesh, ref polyloc_points queries, [In, Out] int[] result);
        public static void MeshOwnerBatch(Mesh mesh, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_owner_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_save", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_save(Mesh mesh, [In, Out] byte[] result, UIntPtr capacity);
        public static long MeshSave(Mesh mesh, byte[] result)
        {
            return checked((long)(ulong)polyloc_mesh_save(mesh, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_open", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_open(IntPtr bytes, UIntPtr size, ref Options options, out Mesh result, out polyloc_error error);
        public static Mesh MeshOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Mesh result;
                polyloc_error error;
                if (polyloc_mesh_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_stats", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_stats(Mesh mesh, ref Stats stats);
        public static void MeshStats(Mesh mesh, ref Stats stats)
        {
            PolylocException.CheckBatch(polyloc_mesh_stats(mesh, ref stats));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_memory(Mesh mesh);
        public static long MeshMemory(Mesh mesh)
        {
            return checked((long)(ulong)polyloc_mesh_memory(mesh));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_free", CallingConvention = C)]
        public static extern void MeshFree(IntPtr mesh);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate_raster", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_locate_raster(Polygon polygon, ref Raster raster, [In, Out] Location[] result);
        public static void PolygonLocateRaster(Polygon polygon, Raster raster, Location[] result)
        {
            PolylocException.CheckBatch(polyloc_polygon_locate_raster(polygon, ref raster, result));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_locate_raster", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_locate_raster(Mesh mesh, ref Raster raster, [In, Out] int[] result);
        public static void MeshLocateRaster(Mesh mesh, Raster raster, int[] result)
        {
            PolylocException.CheckBatch(polyloc_mesh_locate_raster(mesh, ref raster, result));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_feature", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool MeshFeature(Mesh mesh, double x, double y, out Feature result);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_barycentric", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool MeshBarycentric(Mesh mesh, double x, double y, out Weights result);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_locate_all", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_locate_all(Mesh mesh, double x, double y, [In, Out] int[] result, UIntPtr capacity);
        public static int MeshLocateAll(Mesh mesh, double x, double y, int[] result)
        {
            return checked((int)(ulong)polyloc_mesh_locate_all(mesh, x, y, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_edge_below", CallingConvention = C)]
        public static extern int MeshEdgeBelow(Mesh mesh, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_edge_above", CallingConvention = C)]
        public static extern int MeshEdgeAbove(Mesh mesh, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_feature_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_feature_batch(Mesh mesh, ref polyloc_points queries, [In, Out] Feature[] result);
        public static void MeshFeatureBatch(Mesh mesh, Points queries, Feature[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_feature_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_barycentric_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_barycentric_batch(Mesh mesh, ref polyloc_points queries, [In, Out] Weights[] result);
        public static void MeshBarycentricBatch(Mesh mesh, Points queries, Weights[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_barycentric_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_edge_below_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_edge_below_batch(Mesh mesh, ref polyloc_points queries, [In, Out] int[] result);
        public static void MeshEdgeBelowBatch(Mesh mesh, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_edge_below_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_edge_above_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_edge_above_batch(Mesh mesh, ref polyloc_points queries, [In, Out] int[] result);
        public static void MeshEdgeAboveBatch(Mesh mesh, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_edge_above_batch(mesh, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_face_weights", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_face_weights(Mesh mesh, int face, double x, double y, [In, Out] CornerWeight[] result, UIntPtr capacity);
        public static int MeshFaceWeights(Mesh mesh, int face, double x, double y, CornerWeight[] result)
        {
            return checked((int)(ulong)polyloc_mesh_face_weights(mesh, face, x, y, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_create_from_edges", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_create_from_edges(ref polyloc_points vertices, ref polyloc_edges edges, ref Options options, out Mesh result, out polyloc_error error);
        public static Mesh MeshCreateFromEdges(Points vertices, Edges edges, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var edges_view = pins.View(edges);
                Mesh result;
                polyloc_error error;
                if (polyloc_mesh_create_from_edges(ref vertices_view, ref edges_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_create_from_segments", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_create_from_segments(ref polyloc_points vertices, ref polyloc_indices indices, ref Options options, out Mesh result, out polyloc_error error);
        public static Mesh MeshCreateFromSegments(Points vertices, Indices indices, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var indices_view = pins.View(indices);
                Mesh result;
                polyloc_error error;
                if (polyloc_mesh_create_from_segments(ref vertices_view, ref indices_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_face_count", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_face_count(Mesh mesh);
        public static int MeshFaceCount(Mesh mesh)
        {
            return checked((int)(ulong)polyloc_mesh_face_count(mesh));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_face_corners", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_face_corners(Mesh mesh, int face, [In, Out] Corner[] result, UIntPtr capacity);
        public static int MeshFaceCorners(Mesh mesh, int face, Corner[] result)
        {
            return checked((int)(ulong)polyloc_mesh_face_corners(mesh, face, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_hierarchy_trace", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_hierarchy_trace(Mesh mesh, double x, double y, [In, Out] HierarchyTriangle[] result, UIntPtr capacity);
        public static int MeshHierarchyTrace(Mesh mesh, double x, double y, HierarchyTriangle[] result)
        {
            return checked((int)(ulong)polyloc_mesh_hierarchy_trace(mesh, x, y, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_hierarchy_level", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_hierarchy_level(Mesh mesh, int level, [In, Out] HierarchyTriangle[] result, UIntPtr capacity);
        public static int MeshHierarchyLevel(Mesh mesh, int level, HierarchyTriangle[] result)
        {
            return checked((int)(ulong)polyloc_mesh_hierarchy_level(mesh, level, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sweep_locate", CallingConvention = C)]
        static extern StatusCode polyloc_sweep_locate(ref polyloc_points vertices, ref polyloc_faces faces, ref polyloc_points queries, ref Options options, [In, Out] Swept[] result, out polyloc_error error);
        public static void SweepLocate(Points vertices, Faces faces, Points queries, Options options, Swept[] result)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var faces_view = pins.View(faces);
                var queries_view = pins.View(queries);
                polyloc_error error;
                if (polyloc_sweep_locate(ref vertices_view, ref faces_view, ref queries_view, ref options, result, out error) != StatusCode.Ok) throw new PolylocException(error);
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_create_from_lines", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_create_from_lines(ref polyloc_points vertices, ref polyloc_indices indices, double gap, ref Options options, out Mesh result, out polyloc_error error);
        public static Mesh MeshCreateFromLines(Points vertices, Indices indices, double gap, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var indices_view = pins.View(indices);
                Mesh result;
                polyloc_error error;
                if (polyloc_mesh_create_from_lines(ref vertices_view, ref indices_view, gap, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_vertices", CallingConvention = C)]
        static extern UIntPtr polyloc_mesh_vertices(Mesh mesh, [In, Out] double[] result, UIntPtr capacity);
        public static int MeshVertices(Mesh mesh, double[] result, long capacity)
        {
            return checked((int)(ulong)polyloc_mesh_vertices(mesh, result, checked((UIntPtr)(ulong)capacity)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_create_from_outline", CallingConvention = C)]
        static extern StatusCode polyloc_segments_create_from_outline(Polygon polygon, ref Options options, out Segments result, out polyloc_error error);
        public static Segments SegmentsCreateFromOutline(Polygon polygon, Options options)
        {
            Segments result;
            polyloc_error error;
            if (polyloc_segments_create_from_outline(polygon, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
            return result;
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_create", CallingConvention = C)]
        static extern StatusCode polyloc_diagram_create(ref polyloc_points vertices, ref polyloc_edges edges, CellEnds[] open_ends, ref Options options, out Diagram result, out polyloc_error error);
        public static Diagram DiagramCreate(Points vertices, Edges edges, CellEnds[] open_ends, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var edges_view = pins.View(edges);
                Diagram result;
                polyloc_error error;
                if (polyloc_diagram_create(ref vertices_view, ref edges_view, open_ends, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_locate", CallingConvention = C)]
        public static extern int DiagramLocate(Diagram diagram, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_diagram_locate_batch", CallingConvention = C)]
        static extern StatusCode polyloc_diagram_locate_batch(Diagram diagram, ref polyloc_points queries, [In, Out] int[] result);
        public static void DiagramLocateBatch(Diagram diagram, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_diagram_locate_batch(diagram, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_save", CallingConvention = C)]
        static extern UIntPtr polyloc_diagram_save(Diagram diagram, [In, Out] byte[] result, UIntPtr capacity);
        public static long DiagramSave(Diagram diagram, byte[] result)
        {
            return checked((long)(ulong)polyloc_diagram_save(diagram, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_open", CallingConvention = C)]
        static extern StatusCode polyloc_diagram_open(IntPtr bytes, UIntPtr size, ref Options options, out Diagram result, out polyloc_error error);
        public static Diagram DiagramOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Diagram result;
                polyloc_error error;
                if (polyloc_diagram_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_diagram_memory(Diagram diagram);
        public static long DiagramMemory(Diagram diagram)
        {
            return checked((long)(ulong)polyloc_diagram_memory(diagram));
        }

        [DllImport(FileName, EntryPoint = "polyloc_diagram_free", CallingConvention = C)]
        public static extern void DiagramFree(IntPtr diagram);

        [DllImport(FileName, EntryPoint = "polyloc_hull_create", CallingConvention = C)]
        static extern StatusCode polyloc_hull_create(ref polyloc_points points, ref Options options, out Hull result, out polyloc_error error);
        public static Hull HullCreate(Points points, Options options)
        {
            var pins = new Pins();
            try
            {
                var points_view = pins.View(points);
                Hull result;
                polyloc_error error;
                if (polyloc_hull_create(ref points_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_extreme", CallingConvention = C)]
        public static extern int HullExtreme(Hull hull, double dx, double dy);

        [DllImport(FileName, EntryPoint = "polyloc_hull_extreme_batch", CallingConvention = C)]
        static extern StatusCode polyloc_hull_extreme_batch(Hull hull, ref polyloc_points directions, [In, Out] int[] result);
        public static void HullExtremeBatch(Hull hull, Points directions, int[] result)
        {
            var pins = new Pins();
            try
            {
                var directions_view = pins.View(directions);
                PolylocException.CheckBatch(polyloc_hull_extreme_batch(hull, ref directions_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_corners", CallingConvention = C)]
        static extern UIntPtr polyloc_hull_corners(Hull hull, [In, Out] int[] result, UIntPtr capacity);
        public static int HullCorners(Hull hull, int[] result)
        {
            return checked((int)(ulong)polyloc_hull_corners(hull, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_save", CallingConvention = C)]
        static extern UIntPtr polyloc_hull_save(Hull hull, [In, Out] byte[] result, UIntPtr capacity);
        public static long HullSave(Hull hull, byte[] result)
        {
            return checked((long)(ulong)polyloc_hull_save(hull, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_open", CallingConvention = C)]
        static extern StatusCode polyloc_hull_open(IntPtr bytes, UIntPtr size, ref Options options, out Hull result, out polyloc_error error);
        public static Hull HullOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Hull result;
                polyloc_error error;
                if (polyloc_hull_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_hull_memory(Hull hull);
        public static long HullMemory(Hull hull)
        {
            return checked((long)(ulong)polyloc_hull_memory(hull));
        }

        [DllImport(FileName, EntryPoint = "polyloc_hull_free", CallingConvention = C)]
        public static extern void HullFree(IntPtr hull);

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_create", CallingConvention = C)]
        static extern StatusCode polyloc_polyhedron_create(ref polyloc_points points, ref Options options, out Polyhedron result, out polyloc_error error);
        public static Polyhedron PolyhedronCreate(Points points, Options options)
        {
            var pins = new Pins();
            try
            {
                var points_view = pins.View(points);
                Polyhedron result;
                polyloc_error error;
                if (polyloc_polyhedron_create(ref points_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_locate", CallingConvention = C)]
        public static extern Location PolyhedronLocate(Polyhedron polyhedron, double x, double y, double z);

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_extreme", CallingConvention = C)]
        public static extern int PolyhedronExtreme(Polyhedron polyhedron, double dx, double dy, double dz);

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_locate_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polyhedron_locate_batch(Polyhedron polyhedron, ref polyloc_points queries, [In, Out] Location[] result);
        public static void PolyhedronLocateBatch(Polyhedron polyhedron, Points queries, Location[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polyhedron_locate_batch(polyhedron, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_extreme_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polyhedron_extreme_batch(Polyhedron polyhedron, ref polyloc_points directions, [In, Out] int[] result);
        public static void PolyhedronExtremeBatch(Polyhedron polyhedron, Points directions, int[] result)
        {
            var pins = new Pins();
            try
            {
                var directions_view = pins.View(directions);
                PolylocException.CheckBatch(polyloc_polyhedron_extreme_batch(polyhedron, ref directions_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_corners", CallingConvention = C)]
        static extern UIntPtr polyloc_polyhedron_corners(Polyhedron polyhedron, [In, Out] int[] result, UIntPtr capacity);
        public static int PolyhedronCorners(Polyhedron polyhedron, int[] result)
        {
            return checked((int)(ulong)polyloc_polyhedron_corners(polyhedron, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_face_count", CallingConvention = C)]
        static extern UIntPtr polyloc_polyhedron_face_count(Polyhedron polyhedron);
        public static int PolyhedronFaceCount(Polyhedron polyhedron)
        {
            return checked((int)(ulong)polyloc_polyhedron_face_count(polyhedron));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_face", CallingConvention = C)]
        static extern UIntPtr polyloc_polyhedron_face(Polyhedron polyhedron, int face, [In, Out] int[] result, UIntPtr capacity);
        public static int PolyhedronFace(Polyhedron polyhedron, int face, int[] result)
        {
            return checked((int)(ulong)polyloc_polyhedron_face(polyhedron, face, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_save", CallingConvention = C)]
        static extern UIntPtr polyloc_polyhedron_save(Polyhedron polyhedron, [In, Out] byte[] result, UIntPtr capacity);
        public static long PolyhedronSave(Polyhedron polyhedron, byte[] result)
        {
            return checked((long)(ulong)polyloc_polyhedron_save(polyhedron, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_open", CallingConvention = C)]
        static extern StatusCode polyloc_polyhedron_open(IntPtr bytes, UIntPtr size, ref Options options, out Polyhedron result, out polyloc_error error);
        public static Polyhedron PolyhedronOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Polyhedron result;
                polyloc_error error;
                if (polyloc_polyhedron_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_polyhedron_memory(Polyhedron polyhedron);
        public static long PolyhedronMemory(Polyhedron polyhedron)
        {
            return checked((long)(ulong)polyloc_polyhedron_memory(polyhedron));
        }

        [DllImport(FileName, EntryPoint = "polyloc_polyhedron_free", CallingConvention = C)]
        public static extern void PolyhedronFree(IntPtr polyhedron);

        [DllImport(FileName, EntryPoint = "polyloc_sites_create", CallingConvention = C)]
        static extern StatusCode polyloc_sites_create(ref polyloc_points points, ref Options options, out Sites result, out polyloc_error error);
        public static Sites SitesCreate(Points points, Options options)
        {
            var pins = new Pins();
            try
            {
                var points_view = pins.View(points);
                Sites result;
                polyloc_error error;
                if (polyloc_sites_create(ref points_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_nearest", CallingConvention = C)]
        public static extern int SitesNearest(Sites sites, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_sites_nearest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_sites_nearest_batch(Sites sites, ref polyloc_points queries, [In, Out] int[] result);
        public static void SitesNearestBatch(Sites sites, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_sites_nearest_batch(sites, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_k_nearest", CallingConvention = C)]
        static extern UIntPtr polyloc_sites_k_nearest(Sites sites, double x, double y, [In, Out] int[] result, UIntPtr k);
        public static int SitesKNearest(Sites sites, double x, double y, int[] result, long k)
        {
            return checked((int)(ulong)polyloc_sites_k_nearest(sites, x, y, result, checked((UIntPtr)(ulong)k)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_k_nearest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_sites_k_nearest_batch(Sites sites, ref polyloc_points queries, [In, Out] int[] result, UIntPtr k);
        public static void SitesKNearestBatch(Sites sites, Points queries, int[] result, long k)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_sites_k_nearest_batch(sites, ref queries_view, result, checked((UIntPtr)(ulong)k)));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_in_disc", CallingConvention = C)]
        static extern UIntPtr polyloc_sites_in_disc(Sites sites, double x, double y, double radius, [In, Out] int[] result, UIntPtr capacity);
        public static int SitesInDisc(Sites sites, double x, double y, double radius, int[] result)
        {
            return checked((int)(ulong)polyloc_sites_in_disc(sites, x, y, radius, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_cell", CallingConvention = C)]
        static extern UIntPtr polyloc_sites_cell(Sites sites, int site, [In, Out] CellEdge[] result, UIntPtr capacity);
        public static int SitesCell(Sites sites, int site, CellEdge[] result)
        {
            return checked((int)(ulong)polyloc_sites_cell(sites, site, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_save", CallingConvention = C)]
        static extern UIntPtr polyloc_sites_save(Sites sites, [In, Out] byte[] result, UIntPtr capacity);
        public static long SitesSave(Sites sites, byte[] result)
        {
            return checked((long)(ulong)polyloc_sites_save(sites, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_open", CallingConvention = C)]
        static extern StatusCode polyloc_sites_open(IntPtr bytes, UIntPtr size, ref Options options, out Sites result, out polyloc_error error);
        public static Sites SitesOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Sites result;
                polyloc_error error;
                if (polyloc_sites_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_sites_memory(Sites sites);
        public static long SitesMemory(Sites sites)
        {
            return checked((long)(ulong)polyloc_sites_memory(sites));
        }

        [DllImport(FileName, EntryPoint = "polyloc_sites_free", CallingConvention = C)]
        public static extern void SitesFree(IntPtr sites);

        [DllImport(FileName, EntryPoint = "polyloc_range_create", CallingConvention = C)]
        static extern StatusCode polyloc_range_create(ref polyloc_points points, ref Options options, out RangeIndex result, out polyloc_error error);
        public static RangeIndex RangeCreate(Points points, Options options)
        {
            var pins = new Pins();
            try
            {
                var points_view = pins.View(points);
                RangeIndex result;
                polyloc_error error;
                if (polyloc_range_create(ref points_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_count", CallingConvention = C)]
        static extern UIntPtr polyloc_range_count(RangeIndex range, double x0, double y0, double x1, double y1);
        public static int RangeCount(RangeIndex range, double x0, double y0, double x1, double y1)
        {
            return checked((int)(ulong)polyloc_range_count(range, x0, y0, x1, y1));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_dominated", CallingConvention = C)]
        static extern UIntPtr polyloc_range_dominated(RangeIndex range, double x, double y);
        public static int RangeDominated(RangeIndex range, double x, double y)
        {
            return checked((int)(ulong)polyloc_range_dominated(range, x, y));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_dominated_batch", CallingConvention = C)]
        static extern StatusCode polyloc_range_dominated_batch(RangeIndex range, ref polyloc_points corners, [In, Out] UIntPtr[] result);
        public static void RangeDominatedBatch(RangeIndex range, Points corners, UIntPtr[] result)
        {
            var pins = new Pins();
            try
            {
                var corners_view = pins.View(corners);
                PolylocException.CheckBatch(polyloc_range_dominated_batch(range, ref corners_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_in_rectangle", CallingConvention = C)]
        static extern UIntPtr polyloc_range_in_rectangle(RangeIndex range, double x0, double y0, double x1, double y1, [In, Out] int[] result, UIntPtr capacity);
        public static int RangeInRectangle(RangeIndex range, double x0, double y0, double x1, double y1, int[] result)
        {
            return checked((int)(ulong)polyloc_range_in_rectangle(range, x0, y0, x1, y1, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_in_disc", CallingConvention = C)]
        static extern UIntPtr polyloc_range_in_disc(RangeIndex range, double x, double y, double radius, [In, Out] int[] result, UIntPtr capacity);
        public static int RangeInDisc(RangeIndex range, double x, double y, double radius, int[] result)
        {
            return checked((int)(ulong)polyloc_range_in_disc(range, x, y, radius, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_in_polygon", CallingConvention = C)]
        static extern UIntPtr polyloc_range_in_polygon(RangeIndex range, Polygon polygon, [In, Out] int[] result, UIntPtr capacity);
        public static int RangeInPolygon(RangeIndex range, Polygon polygon, int[] result)
        {
            return checked((int)(ulong)polyloc_range_in_polygon(range, polygon, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_save", CallingConvention = C)]
        static extern UIntPtr polyloc_range_save(RangeIndex range, [In, Out] byte[] result, UIntPtr capacity);
        public static long RangeSave(RangeIndex range, byte[] result)
        {
            return checked((long)(ulong)polyloc_range_save(range, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_open", CallingConvention = C)]
        static extern StatusCode polyloc_range_open(IntPtr bytes, UIntPtr size, ref Options options, out RangeIndex result, out polyloc_error error);
        public static RangeIndex RangeOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                RangeIndex result;
                polyloc_error error;
                if (polyloc_range_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_range_memory(RangeIndex range);
        public static long RangeMemory(RangeIndex range)
        {
            return checked((long)(ulong)polyloc_range_memory(range));
        }

        [DllImport(FileName, EntryPoint = "polyloc_range_free", CallingConvention = C)]
        public static extern void RangeFree(IntPtr range);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_closest", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool PolygonClosest(Polygon polygon, double x, double y, double max_distance, ClosestFlags flags, out Closest result);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_closest", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool MeshClosest(Mesh mesh, double x, double y, double max_distance, ClosestFlags flags, out Closest result);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_signed_distance", CallingConvention = C)]
        public static extern double PolygonSignedDistance(Polygon polygon, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_hit", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool PolygonHit(Polygon polygon, double x, double y, double radius);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_closest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_closest_batch(Polygon polygon, ref polyloc_points queries, double max_distance, ClosestFlags flags, [In, Out] Closest[] result);
        public static void PolygonClosestBatch(Polygon polygon, Points queries, double max_distance, ClosestFlags flags, Closest[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_closest_batch(polygon, ref queries_view, max_distance, flags, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_closest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_closest_batch(Mesh mesh, ref polyloc_points queries, double max_distance, ClosestFlags flags, [In, Out] Closest[] result);
        public static void MeshClosestBatch(Mesh mesh, Points queries, double max_distance, ClosestFlags flags, Closest[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_mesh_closest_batch(mesh, ref queries_view, max_distance, flags, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_signed_distance_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_signed_distance_batch(Polygon polygon, ref polyloc_points queries, [In, Out] double[] result);
        public static void PolygonSignedDistanceBatch(Polygon polygon, Points queries, double[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_signed_distance_batch(polygon, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_hit_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_hit_batch(Polygon polygon, ref polyloc_points queries, double radius, IntPtr result);
        public static void PolygonHitBatch(Polygon polygon, Points queries, double radius, bool[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_polygon_hit_batch(polygon, ref queries_view, radius, pins.Address(result)));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_create", CallingConvention = C)]
        static extern StatusCode polyloc_segments_create(ref polyloc_points vertices, ref polyloc_indices indices, ref Options options, out Segments result, out polyloc_error error);
        public static Segments SegmentsCreate(Points vertices, Indices indices, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var indices_view = pins.View(indices);
                Segments result;
                polyloc_error error;
                if (polyloc_segments_create(ref vertices_view, ref indices_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_nearest", CallingConvention = C)]
        public static extern int SegmentsNearest(Segments segments, double x, double y);

        [DllImport(FileName, EntryPoint = "polyloc_segments_closest", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SegmentsClosest(Segments segments, double x, double y, double max_distance, out Closest result);

        [DllImport(FileName, EntryPoint = "polyloc_segments_hit", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SegmentsHit(Segments segments, double x, double y, double radius);

        [DllImport(FileName, EntryPoint = "polyloc_segments_in_disc", CallingConvention = C)]
        static extern UIntPtr polyloc_segments_in_disc(Segments segments, double x, double y, double radius, [In, Out] int[] result, UIntPtr capacity);
        public static int SegmentsInDisc(Segments segments, double x, double y, double radius, int[] result)
        {
            return checked((int)(ulong)polyloc_segments_in_disc(segments, x, y, radius, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_nearest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_segments_nearest_batch(Segments segments, ref polyloc_points queries, [In, Out] int[] result);
        public static void SegmentsNearestBatch(Segments segments, Points queries, int[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_segments_nearest_batch(segments, ref queries_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_closest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_segments_closest_batch(Segments segments, ref polyloc_points queries, double max_distance, [In, Out] Closest[] result);
        public static void SegmentsClosestBatch(Segments segments, Points queries, double max_distance, Closest[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_segments_closest_batch(segments, ref queries_view, max_distance, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_hit_batch", CallingConvention = C)]
        static extern StatusCode polyloc_segments_hit_batch(Segments segments, ref polyloc_points queries, double radius, IntPtr result);
        public static void SegmentsHitBatch(Segments segments, Points queries, double radius, bool[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_segments_hit_batch(segments, ref queries_view, radius, pins.Address(result)));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_save", CallingConvention = C)]
        static extern UIntPtr polyloc_segments_save(Segments segments, [In, Out] byte[] result, UIntPtr capacity);
        public static long SegmentsSave(Segments segments, byte[] result)
        {
            return checked((long)(ulong)polyloc_segments_save(segments, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_open", CallingConvention = C)]
        static extern StatusCode polyloc_segments_open(IntPtr bytes, UIntPtr size, ref Options options, out Segments result, out polyloc_error error);
        public static Segments SegmentsOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Segments result;
                polyloc_error error;
                if (polyloc_segments_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_segments_memory(Segments segments);
        public static long SegmentsMemory(Segments segments)
        {
            return checked((long)(ulong)polyloc_segments_memory(segments));
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_free", CallingConvention = C)]
        public static extern void SegmentsFree(IntPtr segments);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_cast", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool PolygonCast(Polygon polygon, double x0, double y0, double x1, double y1, out Cast result);

        [DllImport(FileName, EntryPoint = "polyloc_mesh_cast", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool MeshCast(Mesh mesh, double x0, double y0, double x1, double y1, out Cast result);

        [DllImport(FileName, EntryPoint = "polyloc_segments_cast", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SegmentsCast(Segments segments, double x0, double y0, double x1, double y1, out Cast result);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_cast_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_cast_batch(Polygon polygon, ref polyloc_points starts, ref polyloc_points ends, [In, Out] Cast[] result);
        public static void PolygonCastBatch(Polygon polygon, Points starts, Points ends, Cast[] result)
        {
            var pins = new Pins();
            try
            {
                var starts_view = pins.View(starts);
                var ends_view = pins.View(ends);
                PolylocException.CheckBatch(polyloc_polygon_cast_batch(polygon, ref starts_view, ref ends_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_mesh_cast_batch", CallingConvention = C)]
        static extern StatusCode polyloc_mesh_cast_batch(Mesh mesh, ref polyloc_points starts, ref polyloc_points ends, [In, Out] Cast[] result);
        public static void MeshCastBatch(Mesh mesh, Points starts, Points ends, Cast[] result)
        {
            var pins = new Pins();
            try
            {
                var starts_view = pins.View(starts);
                var ends_view = pins.View(ends);
                PolylocException.CheckBatch(polyloc_mesh_cast_batch(mesh, ref starts_view, ref ends_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_cast_batch", CallingConvention = C)]
        static extern StatusCode polyloc_segments_cast_batch(Segments segments, ref polyloc_points starts, ref polyloc_points ends, [In, Out] Cast[] result);
        public static void SegmentsCastBatch(Segments segments, Points starts, Points ends, Cast[] result)
        {
            var pins = new Pins();
            try
            {
                var starts_view = pins.View(starts);
                var ends_view = pins.View(ends);
                PolylocException.CheckBatch(polyloc_segments_cast_batch(segments, ref starts_view, ref ends_view, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate_rectangle", CallingConvention = C)]
        public static extern Location PolygonLocateRectangle(Polygon polygon, double x0, double y0, double x1, double y1);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate_disc", CallingConvention = C)]
        public static extern Location PolygonLocateDisc(Polygon polygon, double x, double y, double radius);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_locate_disc_batch", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_locate_disc_batch(Polygon polygon, ref polyloc_points centres, double radius, [In, Out] Location[] result);
        public static void PolygonLocateDiscBatch(Polygon polygon, Points centres, double radius, Location[] result)
        {
            var pins = new Pins();
            try
            {
                var centres_view = pins.View(centres);
                PolylocException.CheckBatch(polyloc_polygon_locate_disc_batch(polygon, ref centres_view, radius, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_create", CallingConvention = C)]
        static extern StatusCode polyloc_surface_create(ref polyloc_points vertices, ref polyloc_faces faces, ref Options options, out Surface result, out polyloc_error error);
        public static Surface SurfaceCreate(Points vertices, Faces faces, Options options)
        {
            var pins = new Pins();
            try
            {
                var vertices_view = pins.View(vertices);
                var faces_view = pins.View(faces);
                Surface result;
                polyloc_error error;
                if (polyloc_surface_create(ref vertices_view, ref faces_view, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_locate", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SurfaceLocate(Surface surface, double x, double y, double z, double below, double above, out SurfacePoint result);

        [DllImport(FileName, EntryPoint = "polyloc_surface_closest", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SurfaceClosest(Surface surface, double x, double y, double z, double max_distance, ClosestFlags flags, out SurfacePoint result);

        [DllImport(FileName, EntryPoint = "polyloc_surface_walk", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        static extern bool polyloc_surface_walk(Surface surface, ref SurfacePoint from, double x, double y, double step, double gap, out SurfacePoint result);
        public static bool SurfaceWalk(Surface surface, SurfacePoint from, double x, double y, double step, double gap, out SurfacePoint result)
        {
            return polyloc_surface_walk(surface, ref from, x, y, step, gap, out result);
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_nearest_wall", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        static extern bool polyloc_surface_nearest_wall(Surface surface, ref SurfacePoint from, double max_distance, double step, double gap, out SurfacePoint result);
        public static bool SurfaceNearestWall(Surface surface, SurfacePoint from, double max_distance, double step, double gap, out SurfacePoint result)
        {
            return polyloc_surface_nearest_wall(surface, ref from, max_distance, step, gap, out result);
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_locate_batch", CallingConvention = C)]
        static extern StatusCode polyloc_surface_locate_batch(Surface surface, ref polyloc_points queries, double below, double above, [In, Out] SurfacePoint[] result);
        public static void SurfaceLocateBatch(Surface surface, Points queries, double below, double above, SurfacePoint[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_surface_locate_batch(surface, ref queries_view, below, above, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_closest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_surface_closest_batch(Surface surface, ref polyloc_points queries, double max_distance, ClosestFlags flags, [In, Out] SurfacePoint[] result);
        public static void SurfaceClosestBatch(Surface surface, Points queries, double max_distance, ClosestFlags flags, SurfacePoint[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_surface_closest_batch(surface, ref queries_view, max_distance, flags, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_walk_batch", CallingConvention = C)]
        static extern StatusCode polyloc_surface_walk_batch(Surface surface, SurfacePoint[] from, ref polyloc_points targets, double step, double gap, [In, Out] SurfacePoint[] result);
        public static void SurfaceWalkBatch(Surface surface, SurfacePoint[] from, Points targets, double step, double gap, SurfacePoint[] result)
        {
            var pins = new Pins();
            try
            {
                var targets_view = pins.View(targets);
                PolylocException.CheckBatch(polyloc_surface_walk_batch(surface, from, ref targets_view, step, gap, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_nearest_wall_batch", CallingConvention = C)]
        static extern StatusCode polyloc_surface_nearest_wall_batch(Surface surface, SurfacePoint[] from, UIntPtr count, double max_distance, double step, double gap, [In, Out] SurfacePoint[] result);
        public static void SurfaceNearestWallBatch(Surface surface, SurfacePoint[] from, long count, double max_distance, double step, double gap, SurfacePoint[] result)
        {
            PolylocException.CheckBatch(polyloc_surface_nearest_wall_batch(surface, from, checked((UIntPtr)(ulong)count), max_distance, step, gap, result));
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_surface_memory(Surface surface);
        public static long SurfaceMemory(Surface surface)
        {
            return checked((long)(ulong)polyloc_surface_memory(surface));
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_save", CallingConvention = C)]
        static extern UIntPtr polyloc_surface_save(Surface surface, [In, Out] byte[] result, UIntPtr capacity);
        public static long SurfaceSave(Surface surface, byte[] result)
        {
            return checked((long)(ulong)polyloc_surface_save(surface, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_open", CallingConvention = C)]
        static extern StatusCode polyloc_surface_open(IntPtr bytes, UIntPtr size, ref Options options, out Surface result, out polyloc_error error);
        public static Surface SurfaceOpen(SavedBytes bytes, long size, Options options)
        {
            var pins = new Pins();
            try
            {
                Surface result;
                polyloc_error error;
                if (polyloc_surface_open(pins.Address(bytes), checked((UIntPtr)(ulong)size), ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_surface_free", CallingConvention = C)]
        public static extern void SurfaceFree(IntPtr surface);

        [DllImport(FileName, EntryPoint = "polyloc_path_create_from_svg", CallingConvention = C)]
        static extern StatusCode polyloc_path_create_from_svg(byte[] text, UIntPtr length, out IntPtr result, out polyloc_error error);
        public static IntPtr PathCreateFromSvg(byte[] text, long length)
        {
            IntPtr result;
            polyloc_error error;
            if (polyloc_path_create_from_svg(text, checked((UIntPtr)(ulong)length), out result, out error) != StatusCode.Ok) throw new PolylocException(error);
            return result;
        }

        [DllImport(FileName, EntryPoint = "polyloc_path_free", CallingConvention = C)]
        public static extern void PathFree(IntPtr path);

        [DllImport(FileName, EntryPoint = "polyloc_polygon_create_from_path", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_create_from_path(ref polyloc_path path, double tolerance, ref Options options, out Polygon result, out polyloc_error error);
        public static Polygon PolygonCreateFromPath(VectorPath path, double tolerance, Options options)
        {
            var pins = new Pins();
            try
            {
                var path_view = pins.View(path);
                Polygon result;
                polyloc_error error;
                if (polyloc_polygon_create_from_path(ref path_view, tolerance, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_segments_create_from_path", CallingConvention = C)]
        static extern StatusCode polyloc_segments_create_from_path(ref polyloc_path path, double tolerance, ref Options options, out Segments result, out polyloc_error error);
        public static Segments SegmentsCreateFromPath(VectorPath path, double tolerance, Options options)
        {
            var pins = new Pins();
            try
            {
                var path_view = pins.View(path);
                Segments result;
                polyloc_error error;
                if (polyloc_segments_create_from_path(ref path_view, tolerance, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_polygon_create_from_stroke", CallingConvention = C)]
        static extern StatusCode polyloc_polygon_create_from_stroke(ref polyloc_path path, ref polyloc_stroke stroke, double tolerance, ref Options options, out Polygon result, out polyloc_error error);
        public static Polygon PolygonCreateFromStroke(VectorPath path, Stroke stroke, double tolerance, Options options)
        {
            var pins = new Pins();
            try
            {
                var path_view = pins.View(path);
                var stroke_view = pins.View(stroke);
                Polygon result;
                polyloc_error error;
                if (polyloc_polygon_create_from_stroke(ref path_view, ref stroke_view, tolerance, ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
                return result;
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_create", CallingConvention = C)]
        static extern StatusCode polyloc_scene_create(ref Options options, out Scene result, out polyloc_error error);
        public static Scene SceneCreate(Options options)
        {
            Scene result;
            polyloc_error error;
            if (polyloc_scene_create(ref options, out result, out error) != StatusCode.Ok) throw new PolylocException(error);
            return result;
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_get_item", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SceneGetItem(Scene scene, ulong id, out Item result);

        [DllImport(FileName, EntryPoint = "polyloc_scene_count", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_count(Scene scene);
        public static int SceneCount(Scene scene)
        {
            return checked((int)(ulong)polyloc_scene_count(scene));
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_memory", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_memory(Scene scene);
        public static long SceneMemory(Scene scene)
        {
            return checked((long)(ulong)polyloc_scene_memory(scene));
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_free", CallingConvention = C)]
        public static extern void SceneFree(IntPtr scene);

        [DllImport(FileName, EntryPoint = "polyloc_scene_insert", CallingConvention = C)]
        static extern StatusCode polyloc_scene_insert(Scene scene, Polygon polygon, ref Item item, out ulong id, out polyloc_error error);
        public static void SceneInsert(Scene scene, Polygon polygon, Item item, out ulong id)
        {
            polyloc_error error;
            if (polyloc_scene_insert(scene, polygon, ref item, out id, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_insert_stroke", CallingConvention = C)]
        static extern StatusCode polyloc_scene_insert_stroke(Scene scene, Segments segments, ref Item item, out ulong id, out polyloc_error error);
        public static void SceneInsertStroke(Scene scene, Segments segments, Item item, out ulong id)
        {
            polyloc_error error;
            if (polyloc_scene_insert_stroke(scene, segments, ref item, out id, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_insert_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_insert_batch(Scene scene, IntPtr[] polygons, Item[] items, UIntPtr count, [In, Out] ulong[] ids, out polyloc_error error);
        public static void SceneInsertBatch(Scene scene, IntPtr[] polygons, Item[] items, long count, ulong[] ids)
        {
            polyloc_error error;
            if (polyloc_scene_insert_batch(scene, polygons, items, checked((UIntPtr)(ulong)count), ids, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_insert_stroke_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_insert_stroke_batch(Scene scene, IntPtr[] segments, Item[] items, UIntPtr count, [In, Out] ulong[] ids, out polyloc_error error);
        public static void SceneInsertStrokeBatch(Scene scene, IntPtr[] segments, Item[] items, long count, ulong[] ids)
        {
            polyloc_error error;
            if (polyloc_scene_insert_stroke_batch(scene, segments, items, checked((UIntPtr)(ulong)count), ids, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_remove", CallingConvention = C)]
        static extern StatusCode polyloc_scene_remove(Scene scene, ulong id, out polyloc_error error);
        public static void SceneRemove(Scene scene, ulong id)
        {
            polyloc_error error;
            if (polyloc_scene_remove(scene, id, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_move", CallingConvention = C)]
        static extern StatusCode polyloc_scene_move(Scene scene, ulong id, ref Affine transform, out polyloc_error error);
        public static void SceneMove(Scene scene, ulong id, Affine transform)
        {
            polyloc_error error;
            if (polyloc_scene_move(scene, id, ref transform, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_move_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_move_batch(Scene scene, ulong[] items, Affine[] transforms, UIntPtr count, out polyloc_error error);
        public static void SceneMoveBatch(Scene scene, ulong[] items, Affine[] transforms, long count)
        {
            polyloc_error error;
            if (polyloc_scene_move_batch(scene, items, transforms, checked((UIntPtr)(ulong)count), out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_reorder", CallingConvention = C)]
        static extern StatusCode polyloc_scene_reorder(Scene scene, ulong id, int z, out polyloc_error error);
        public static void SceneReorder(Scene scene, ulong id, int z)
        {
            polyloc_error error;
            if (polyloc_scene_reorder(scene, id, z, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_set_layers", CallingConvention = C)]
        static extern StatusCode polyloc_scene_set_layers(Scene scene, ulong id, uint layers, out polyloc_error error);
        public static void SceneSetLayers(Scene scene, ulong id, uint layers)
        {
            polyloc_error error;
            if (polyloc_scene_set_layers(scene, id, layers, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_set_half_width", CallingConvention = C)]
        static extern StatusCode polyloc_scene_set_half_width(Scene scene, ulong id, double half_width, out polyloc_error error);
        public static void SceneSetHalfWidth(Scene scene, ulong id, double half_width)
        {
            polyloc_error error;
            if (polyloc_scene_set_half_width(scene, id, half_width, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_set_shape", CallingConvention = C)]
        static extern StatusCode polyloc_scene_set_shape(Scene scene, ulong id, Polygon polygon, out polyloc_error error);
        public static void SceneSetShape(Scene scene, ulong id, Polygon polygon)
        {
            polyloc_error error;
            if (polyloc_scene_set_shape(scene, id, polygon, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_set_stroke", CallingConvention = C)]
        static extern StatusCode polyloc_scene_set_stroke(Scene scene, ulong id, Segments segments, out polyloc_error error);
        public static void SceneSetStroke(Scene scene, ulong id, Segments segments)
        {
            polyloc_error error;
            if (polyloc_scene_set_stroke(scene, id, segments, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_set_clip", CallingConvention = C)]
        static extern StatusCode polyloc_scene_set_clip(Scene scene, ulong item, Polygon clip, out polyloc_error error);
        public static void SceneSetClip(Scene scene, ulong item, Polygon clip)
        {
            polyloc_error error;
            if (polyloc_scene_set_clip(scene, item, clip, out error) != StatusCode.Ok) throw new PolylocException(error);
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_topmost", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SceneTopmost(Scene scene, double x, double y, double radius, uint mask, out Hit result);

        [DllImport(FileName, EntryPoint = "polyloc_scene_topmost_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_topmost_batch(Scene scene, ref polyloc_points queries, double radius, uint mask, [In, Out] Hit[] result);
        public static void SceneTopmostBatch(Scene scene, Points queries, double radius, uint mask, Hit[] result)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_scene_topmost_batch(scene, ref queries_view, radius, mask, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_hits", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_hits(Scene scene, double x, double y, double radius, uint mask, [In, Out] Hit[] result, UIntPtr capacity);
        public static int SceneHits(Scene scene, double x, double y, double radius, uint mask, Hit[] result)
        {
            return checked((int)(ulong)polyloc_scene_hits(scene, x, y, radius, mask, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_hits_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_hits_batch(Scene scene, ref polyloc_points queries, double radius, uint mask, [In, Out] Hit[] result, UIntPtr capacity, [In, Out] UIntPtr[] counts);
        public static void SceneHitsBatch(Scene scene, Points queries, double radius, uint mask, Hit[] result, long capacity, UIntPtr[] counts)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_scene_hits_batch(scene, ref queries_view, radius, mask, result, checked((UIntPtr)(ulong)capacity), counts));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_nearest", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SceneNearest(Scene scene, double x, double y, double radius, uint mask, out Hit result, out double distance);

        [DllImport(FileName, EntryPoint = "polyloc_scene_nearest_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_nearest_batch(Scene scene, ref polyloc_points queries, double radius, uint mask, [In, Out] Hit[] result, [In, Out] double[] distances);
        public static void SceneNearestBatch(Scene scene, Points queries, double radius, uint mask, Hit[] result, double[] distances)
        {
            var pins = new Pins();
            try
            {
                var queries_view = pins.View(queries);
                PolylocException.CheckBatch(polyloc_scene_nearest_batch(scene, ref queries_view, radius, mask, result, distances));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_cast", CallingConvention = C)]
        [return: MarshalAs(UnmanagedType.U1)]
        public static extern bool SceneCast(Scene scene, double x0, double y0, double x1, double y1, uint mask, out Hit hit, out Cast result);

        [DllImport(FileName, EntryPoint = "polyloc_scene_cast_batch", CallingConvention = C)]
        static extern StatusCode polyloc_scene_cast_batch(Scene scene, ref polyloc_points starts, ref polyloc_points ends, uint mask, [In, Out] Hit[] hits, [In, Out] Cast[] result);
        public static void SceneCastBatch(Scene scene, Points starts, Points ends, uint mask, Hit[] hits, Cast[] result)
        {
            var pins = new Pins();
            try
            {
                var starts_view = pins.View(starts);
                var ends_view = pins.View(ends);
                PolylocException.CheckBatch(polyloc_scene_cast_batch(scene, ref starts_view, ref ends_view, mask, hits, result));
            }
            finally { pins.Release(); }
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_in_rectangle", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_in_rectangle(Scene scene, double x0, double y0, double x1, double y1, uint mask, [In, Out] Hit[] result, UIntPtr capacity);
        public static int SceneInRectangle(Scene scene, double x0, double y0, double x1, double y1, uint mask, Hit[] result)
        {
            return checked((int)(ulong)polyloc_scene_in_rectangle(scene, x0, y0, x1, y1, mask, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_select_rectangle", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_select_rectangle(Scene scene, double x0, double y0, double x1, double y1, SelectMode mode, uint mask, [In, Out] Hit[] result, UIntPtr capacity);
        public static int SceneSelectRectangle(Scene scene, double x0, double y0, double x1, double y1, SelectMode mode, uint mask, Hit[] result)
        {
            return checked((int)(ulong)polyloc_scene_select_rectangle(scene, x0, y0, x1, y1, mode, mask, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_scene_select_polygon", CallingConvention = C)]
        static extern UIntPtr polyloc_scene_select_polygon(Scene scene, Polygon lasso, SelectMode mode, uint mask, [In, Out] Hit[] result, UIntPtr capacity);
        public static int SceneSelectPolygon(Scene scene, Polygon lasso, SelectMode mode, uint mask, Hit[] result)
        {
            return checked((int)(ulong)polyloc_scene_select_polygon(scene, lasso, mode, mask, result, Room.Of(result)));
        }

        [DllImport(FileName, EntryPoint = "polyloc_saved_inspect", CallingConvention = C)]
        static extern StatusCode polyloc_saved_inspect(IntPtr bytes, UIntPtr size, out SavedInfo result, out polyloc_error error);
        public static void SavedInspect(SavedBytes bytes, long size, out SavedInfo result)
        {
            var pins = new Pins();
            try
            {
                polyloc_error error;
                if (polyloc_saved_inspect(pins.Address(bytes), checked((UIntPtr)(ulong)size), out result, out error) != StatusCode.Ok) throw new PolylocException(error);
            }
            finally { pins.Release(); }
        }
    }
}
