using System;

namespace Polyloc
{
    /// <summary>Numbered segments, prepared for nearest-segment queries and stroke hit tests.</summary>
    public sealed class Segments : SavableHandle
    {
        Segments() { }
        internal override void Free(IntPtr pointer) { Native.SegmentsFree(pointer); }
        public override long Memory { get { return Native.SegmentsMemory(this); } }
        public override long Save(byte[] buffer) { return Native.SegmentsSave(this, buffer); }

        public static Segments Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.SegmentsOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Segments Create(
            Points vertices, Indices ends = default(Indices), Options options = default(Options))
        {
            return Native.SegmentsCreate(vertices, ends, options);
        }

        public static Segments FromPath(VectorPath path, double tolerance, Options options = default(Options))
        {
            return Native.SegmentsCreateFromPath(path, tolerance, options);
        }

        public static Segments FromOutline(Polygon polygon, Options options = default(Options))
        {
            return Native.SegmentsCreateFromOutline(polygon, options);
        }

        public int Nearest(double x, double y) { return Native.SegmentsNearest(this, x, y); }

        public void Nearest(Points queries, int[] results)
        {
            Native.SegmentsNearestBatch(this, queries, Room.For(queries, results));
        }

        public bool Hit(double x, double y, double radius) { return Native.SegmentsHit(this, x, y, radius); }

        public void Hit(Points queries, bool[] results, double radius)
        {
            Native.SegmentsHitBatch(this, queries, radius, Room.For(queries, results));
        }

        public bool Closest(double x, double y, out Closest result, double maxDistance = double.PositiveInfinity)
        {
            return Native.SegmentsClosest(this, x, y, maxDistance, out result);
        }

        public void Closest(Points queries, Closest[] results, double maxDistance = double.PositiveInfinity)
        {
            Native.SegmentsClosestBatch(this, queries, maxDistance, Room.For(queries, results));
        }

        public bool Cast(double x0, double y0, double x1, double y1, out Cast result)
        {
            return Native.SegmentsCast(this, x0, y0, x1, y1, out result);
        }

        public void Cast(Points starts, Points ends, Cast[] results)
        {
            Native.SegmentsCastBatch(this, starts, ends, Room.For(starts, results));
        }

        public int InDisc(double x, double y, double radius, int[] results)
        {
            return Native.SegmentsInDisc(this, x, y, radius, results);
        }
    }
}
