using System;

namespace Polyloc
{
    /// <summary>Points, prepared for counting and listing those in a region: polyloc_range.</summary>
    public sealed class RangeIndex : SavableHandle
    {
        RangeIndex() { }
        internal override void Free(IntPtr pointer) { Native.RangeFree(pointer); }
        public override long Memory { get { return Native.RangeMemory(this); } }
        public override long Save(byte[] buffer) { return Native.RangeSave(this, buffer); }

        public static RangeIndex Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.RangeOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static RangeIndex Create(Points points, Options options = default(Options))
        {
            return Native.RangeCreate(points, options);
        }

        public int Count(double x0, double y0, double x1, double y1) { return Native.RangeCount(this, x0, y0, x1, y1); }
        public int Dominated(double x, double y) { return Native.RangeDominated(this, x, y); }

        public void Dominated(Points queries, UIntPtr[] results)
        {
            Native.RangeDominatedBatch(this, queries, Room.For(queries, results));
        }

        public int InRectangle(double x0, double y0, double x1, double y1, int[] results)
        {
            return Native.RangeInRectangle(this, x0, y0, x1, y1, results);
        }

        public int InDisc(double x, double y, double radius, int[] results)
        {
            return Native.RangeInDisc(this, x, y, radius, results);
        }

        public int InPolygon(Polygon lasso, int[] results) { return Native.RangeInPolygon(this, lasso, results); }
    }
}
