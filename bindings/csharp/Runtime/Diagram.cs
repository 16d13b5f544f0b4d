using System;

namespace Polyloc
{
    /// <summary>A subdivision of the whole plane by segments, rays and lines.</summary>
    public sealed class Diagram : SavableHandle
    {
        Diagram() { }
        internal override void Free(IntPtr pointer) { Native.DiagramFree(pointer); }
        public override long Memory { get { return Native.DiagramMemory(this); } }
        public override long Save(byte[] buffer) { return Native.DiagramSave(this, buffer); }

        public static Diagram Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.DiagramOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Diagram Create(
            Points vertices, Edges edges, CellEnds[] openEnds = null, Options options = default(Options))
        {
            if (openEnds != null) Room.OneEach(edges.LeftFaces.Count, openEnds, "openEnds");
            return Native.DiagramCreate(vertices, edges, openEnds, options);
        }

        public int Locate(double x, double y) { return Native.DiagramLocate(this, x, y); }

        public void Locate(Points queries, int[] results)
        {
            Native.DiagramLocateBatch(this, queries, Room.For(queries, results));
        }
    }
}
