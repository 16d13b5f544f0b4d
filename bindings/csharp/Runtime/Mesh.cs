using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    /// <summary>Numbered faces, prepared for point location. No face or edge is -1.</summary>
    public sealed class Mesh : SavableHandle
    {
        Mesh() { }
        internal override void Free(IntPtr pointer) { Native.MeshFree(pointer); }
        public override long Memory { get { return Native.MeshMemory(this); } }
        public override long Save(byte[] buffer) { return Native.MeshSave(this, buffer); }

        public static Mesh Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.MeshOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        /// <summary>Three indices to a triangle.</summary>
        public static Mesh Create<T>(T[] vertices, int[] triangles) where T : struct
        {
            return Create(Points.Of(vertices), triangles);
        }

        public static Mesh Create(Points vertices, Faces faces = default(Faces), Options options = default(Options))
        {
            return Native.MeshCreate(vertices, faces, options);
        }

        public static Mesh FromEdges(Points vertices, Edges edges, Options options = default(Options))
        {
            return Native.MeshCreateFromEdges(vertices, edges, options);
        }

        public static Mesh FromSegments(
            Points vertices, Indices ends = default(Indices), Options options = default(Options))
        {
            return Native.MeshCreateFromSegments(vertices, ends, options);
        }

        public static Mesh FromLines(
            Points vertices, Indices ends = default(Indices), double gap = 0, Options options = default(Options))
        {
            return Native.MeshCreateFromLines(vertices, ends, gap, options);
        }

        public int Locate(double x, double y) { return Native.MeshLocate(this, x, y); }

        public void Locate(Points queries, int[] results)
        {
            Native.MeshLocateBatch(this, queries, Room.For(queries, results));
        }

        public void Locate<T>(T[] queries, int[] results) where T : struct { Locate(Points.Of(queries), results); }

        public void LocateRaster(Raster raster, int[] results)
        {
            Native.MeshLocateRaster(this, raster, Room.For(raster, results));
        }

        public int Owner(double x, double y) { return Native.MeshOwner(this, x, y); }

        public void Owner(Points queries, int[] results)
        {
            Native.MeshOwnerBatch(this, queries, Room.For(queries, results));
        }

        public int EdgeBelow(double x, double y) { return Native.MeshEdgeBelow(this, x, y); }

        public void EdgeBelow(Points queries, int[] results)
        {
            Native.MeshEdgeBelowBatch(this, queries, Room.For(queries, results));
        }

        public int EdgeAbove(double x, double y) { return Native.MeshEdgeAbove(this, x, y); }

        public void EdgeAbove(Points queries, int[] results)
        {
            Native.MeshEdgeAboveBatch(this, queries, Room.For(queries, results));
        }

        public bool Feature(double x, double y, out Feature result)
        {
            return Native.MeshFeature(this, x, y, out result);
        }

        public void Feature(Points queries, Feature[] results)
        {
            Native.MeshFeatureBatch(this, queries, Room.For(queries, results));
        }

        public bool Barycentric(double x, double y, out Weights result)
        {
            return Native.MeshBarycentric(this, x, y, out result);
        }

        public void Barycentric(Points queries, Weights[] results)
        {
            Native.MeshBarycentricBatch(this, queries, Room.For(queries, results));
        }

        public bool Closest(
            double x, double y, out Closest result, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            return Native.MeshClosest(this, x, y, maxDistance, flags, out result);
        }

        public void Closest(
            Points queries, Closest[] results, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            Native.MeshClosestBatch(this, queries, maxDistance, flags, Room.For(queries, results));
        }

        public bool Cast(double x0, double y0, double x1, double y1, out Cast result)
        {
            return Native.MeshCast(this, x0, y0, x1, y1, out result);
        }

        public void Cast(Points starts, Points ends, Cast[] results)
        {
            Native.MeshCastBatch(this, starts, ends, Room.For(starts, results));
        }

        public int LocateAll(double x, double y, int[] results) { return Native.MeshLocateAll(this, x, y, results); }
        public int FaceCount { get { return Native.MeshFaceCount(this); } }
        public int FaceCorners(int face, Corner[] results) { return Native.MeshFaceCorners(this, face, results); }

        public int FaceWeights(int face, double x, double y, CornerWeight[] results)
        {
            return Native.MeshFaceWeights(this, face, x, y, results);
        }

        /// <summary>Returns the number of vertices. Each takes two places, for its x and its y.</summary>
        public int Vertices(double[] xy) { return Native.MeshVertices(this, xy, xy == null ? 0 : xy.Length / 2); }

        public int HierarchyTrace(double x, double y, HierarchyTriangle[] results)
        {
            return Native.MeshHierarchyTrace(this, x, y, results);
        }

        public int HierarchyLevel(int level, HierarchyTriangle[] results)
        {
            return Native.MeshHierarchyLevel(this, level, results);
        }

        public Stats GetStats()
        {
            var stats = new Stats { Size = Marshal.SizeOf(typeof(Stats)) };
            Native.MeshStats(this, ref stats);
            return stats;
        }
    }
}
