using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    /// <summary>Any number of rings under a fill rule.</summary>
    public sealed class Polygon : SavableHandle
    {
        // A NULL handle, since the runtime refuses to pass null for one.
        internal static readonly Polygon Null = new Polygon();

        Polygon() { }
        internal override void Free(IntPtr pointer) { Native.PolygonFree(pointer); }
        public override long Memory { get { return Native.PolygonMemory(this); } }
        public override long Save(byte[] buffer) { return Native.PolygonSave(this, buffer); }

        public static Polygon Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.PolygonOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        /// <summary>Rings follow one another in the array. By default there is one.</summary>
        public static Polygon Create<T>(T[] vertices, int[] ringSizes = null) where T : struct
        {
            return Create(Points.Of(vertices), ringSizes);
        }

        public static Polygon Create(
            Points vertices, Indices ringSizes = default(Indices), Options options = default(Options))
        {
            return Native.PolygonCreate(vertices, ringSizes, options);
        }

        public static Polygon FromPath(VectorPath path, double tolerance, Options options = default(Options))
        {
            return Native.PolygonCreateFromPath(path, tolerance, options);
        }

        public static Polygon FromStroke(
            VectorPath path, Stroke stroke, double tolerance, Options options = default(Options))
        {
            return Native.PolygonCreateFromStroke(path, stroke, tolerance, options);
        }

        public Location Locate(double x, double y) { return Native.PolygonLocate(this, x, y); }

        public void Locate(Points queries, Location[] results)
        {
            Native.PolygonLocateBatch(this, queries, Room.For(queries, results));
        }

        public void Locate<T>(T[] queries, Location[] results) where T : struct { Locate(Points.Of(queries), results); }

        public void LocateRaster(Raster raster, Location[] results)
        {
            Native.PolygonLocateRaster(this, raster, Room.For(raster, results));
        }

        public bool Contains(double x, double y) { return Native.PolygonContains(this, x, y); }

        public void Contains(Points queries, bool[] results)
        {
            Native.PolygonContainsBatch(this, queries, Room.For(queries, results));
        }

        public bool Owns(double x, double y) { return Native.PolygonOwns(this, x, y); }

        public void Owns(Points queries, bool[] results)
        {
            Native.PolygonOwnsBatch(this, queries, Room.For(queries, results));
        }

        public bool Hit(double x, double y, double radius) { return Native.PolygonHit(this, x, y, radius); }

        public void Hit(Points queries, bool[] results, double radius)
        {
            Native.PolygonHitBatch(this, queries, radius, Room.For(queries, results));
        }

        public double SignedDistance(double x, double y) { return Native.PolygonSignedDistance(this, x, y); }

        public void SignedDistance(Points queries, double[] results)
        {
            Native.PolygonSignedDistanceBatch(this, queries, Room.For(queries, results));
        }

        public bool Closest(
            double x, double y, out Closest result, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            return Native.PolygonClosest(this, x, y, maxDistance, flags, out result);
        }

        public void Closest(
            Points queries, Closest[] results, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            Native.PolygonClosestBatch(this, queries, maxDistance, flags, Room.For(queries, results));
        }

        public bool Cast(double x0, double y0, double x1, double y1, out Cast result)
        {
            return Native.PolygonCast(this, x0, y0, x1, y1, out result);
        }

        public void Cast(Points starts, Points ends, Cast[] results)
        {
            Native.PolygonCastBatch(this, starts, ends, Room.For(starts, results));
        }

        public Location LocateRectangle(double x0, double y0, double x1, double y1)
        {
            return Native.PolygonLocateRectangle(this, x0, y0, x1, y1);
        }

        public Location LocateDisc(double x, double y, double radius)
        {
            return Native.PolygonLocateDisc(this, x, y, radius);
        }

        public void LocateDisc(Points queries, Location[] results, double radius)
        {
            Native.PolygonLocateDiscBatch(this, queries, radius, Room.For(queries, results));
        }

        public Stats GetStats()
        {
            var stats = new Stats { Size = Marshal.SizeOf(typeof(Stats)) };
            Native.PolygonStats(this, ref stats);
            return stats;
        }
    }
}
