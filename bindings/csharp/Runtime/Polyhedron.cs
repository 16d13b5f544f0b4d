using System;

namespace Polyloc
{
    /// <summary>The convex hull of points in space.</summary>
    public sealed class Polyhedron : SavableHandle
    {
        Polyhedron() { }
        internal override void Free(IntPtr pointer) { Native.PolyhedronFree(pointer); }
        public override long Memory { get { return Native.PolyhedronMemory(this); } }
        public override long Save(byte[] buffer) { return Native.PolyhedronSave(this, buffer); }

        public static Polyhedron Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.PolyhedronOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Polyhedron Create(Points points, Options options = default(Options))
        {
            return Native.PolyhedronCreate(points, options);
        }

        public Location Locate(double x, double y, double z) { return Native.PolyhedronLocate(this, x, y, z); }

        public void Locate(Points queries, Location[] results)
        {
            Native.PolyhedronLocateBatch(this, queries, Room.For(queries, results));
        }

        public int Extreme(double dx, double dy, double dz) { return Native.PolyhedronExtreme(this, dx, dy, dz); }

        public void Extreme(Points queries, int[] results)
        {
            Native.PolyhedronExtremeBatch(this, queries, Room.For(queries, results));
        }

        public int Corners(int[] results) { return Native.PolyhedronCorners(this, results); }
        public int FaceCount { get { return Native.PolyhedronFaceCount(this); } }
        public int Face(int face, int[] results) { return Native.PolyhedronFace(this, face, results); }
    }
}
