using System;

namespace Polyloc
{
    /// <summary>A navmesh or a terrain. z is up: see Points.SwapYZ.</summary>
    public sealed class Surface : SavableHandle
    {
        Surface() { }
        internal override void Free(IntPtr pointer) { Native.SurfaceFree(pointer); }
        public override long Memory { get { return Native.SurfaceMemory(this); } }
        public override long Save(byte[] buffer) { return Native.SurfaceSave(this, buffer); }

        public static Surface Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.SurfaceOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Surface Create(Points vertices, Faces faces = default(Faces), Options options = default(Options))
        {
            return Native.SurfaceCreate(vertices, faces, options);
        }

        public bool Locate(
            double x, double y, double z, out SurfacePoint result, double below = double.PositiveInfinity,
            double above = double.PositiveInfinity)
        {
            return Native.SurfaceLocate(this, x, y, z, below, above, out result);
        }

        public void Locate(
            Points queries, SurfacePoint[] results, double below = double.PositiveInfinity,
            double above = double.PositiveInfinity)
        {
            Native.SurfaceLocateBatch(this, queries, below, above, Room.For(queries, results));
        }

        public bool Closest(
            double x, double y, double z, out SurfacePoint result, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            return Native.SurfaceClosest(this, x, y, z, maxDistance, flags, out result);
        }

        public void Closest(
            Points queries, SurfacePoint[] results, double maxDistance = double.PositiveInfinity,
            ClosestFlags flags = ClosestFlags.None)
        {
            Native.SurfaceClosestBatch(this, queries, maxDistance, flags, Room.For(queries, results));
        }

        /// <summary>Whether it arrives. The result is where it ends, either way.</summary>
        public bool Walk(
            SurfacePoint from, double x, double y, out SurfacePoint result, double step = 0, double gap = 0)
        {
            return Native.SurfaceWalk(this, from, x, y, step, gap, out result);
        }

        /// <summary>One walk for each target. The results may be the same array as the starts.</summary>
        public void Walk(SurfacePoint[] starts, Points targets, SurfacePoint[] results, double step = 0, double gap = 0)
        {
            Room.OneEach(targets.Count, starts, "starts");
            Native.SurfaceWalkBatch(this, starts, targets, step, gap, Room.For(targets, results));
        }

        public bool NearestWall(
            SurfacePoint from, out SurfacePoint result, double maxDistance = double.PositiveInfinity, double step = 0,
            double gap = 0)
        {
            return Native.SurfaceNearestWall(this, from, maxDistance, step, gap, out result);
        }

        public void NearestWall(
            SurfacePoint[] starts, int count, SurfacePoint[] results, double maxDistance = double.PositiveInfinity,
            double step = 0, double gap = 0)
        {
            Room.OneEach(count, starts, "starts");
            Native.SurfaceNearestWallBatch(this, starts, count, maxDistance, step, gap, Room.For(count, results));
        }
    }
}
