using System;

namespace Polyloc
{
    /// <summary>The convex hull of points in the plane.</summary>
    public sealed class Hull : SavableHandle
    {
        Hull() { }
        internal override void Free(IntPtr pointer) { Native.HullFree(pointer); }
        public override long Memory { get { return Native.HullMemory(this); } }
        public override long Save(byte[] buffer) { return Native.HullSave(this, buffer); }

        public static Hull Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.HullOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Hull Create(Points points, Options options = default(Options))
        {
            return Native.HullCreate(points, options);
        }

        public int Extreme(double dx, double dy) { return Native.HullExtreme(this, dx, dy); }

        public void Extreme(Points queries, int[] results)
        {
            Native.HullExtremeBatch(this, queries, Room.For(queries, results));
        }

        public int Corners(int[] results) { return Native.HullCorners(this, results); }
    }
}
