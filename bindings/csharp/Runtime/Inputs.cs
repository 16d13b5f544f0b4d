// What the create calls take, besides points.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Polyloc
{
    /// <summary>An array of ushort, int, uint, long or ulong, read in place. null is absent.</summary>
    public struct Indices
    {
        internal Array Values;
        internal IndexType Type;

        public int Count { get { return Values == null ? 0 : Values.Length; } }

        public static implicit operator Indices(Array values)
        {
            if (values == null) return new Indices();
            Type of = values.GetType();
            IndexType type = of == typeof(int[]) ? IndexType.I32
                : of == typeof(uint[]) ? IndexType.U32
                : of == typeof(ushort[]) ? IndexType.U16
                : of == typeof(long[]) ? IndexType.I64
                : of == typeof(ulong[]) ? IndexType.U64
                : IndexType.Absent;
            if (type == IndexType.Absent)
                throw new ArgumentException("indices must be ushort, int, uint, long or ulong");
            return new Indices { Values = values, Type = type };
        }
    }

    /// <summary>How vertices form faces, as in polyloc_faces. An array of indices converts to triangles.</summary>
    public struct Faces
    {
        public Indices Indices, RingSizes, RingFaces;
        /// <summary>The corners in every ring when RingSizes is absent; 0 means 3.</summary>
        public int RingSize;

        public static implicit operator Faces(Array triangles) { return new Faces { Indices = triangles }; }
    }

    /// <summary>Directed edges and the face on each side, as in polyloc_edges. -1 is no face.</summary>
    public struct Edges
    {
        public Indices Indices, LeftFaces, RightFaces;
    }

    /// <summary>Which ends of a diagram's edge run on for ever.</summary>
    [Flags]
    public enum CellEnds : byte
    {
        Closed = 0,
        OpenStart = (byte)CellFlags.OpenStart,
        OpenEnd = (byte)CellFlags.OpenEnd,
    }

    /// <summary>SVG's stroke properties, as in polyloc_stroke.</summary>
    public struct Stroke
    {
        public StrokeCap Cap;
        public StrokeJoin Join;
        /// <summary>A MiterLimit of 0 means SVG's default of 4.</summary>
        public double Width, MiterLimit, DashOffset;
        public double[] Dashes;
    }

    /// <summary>Verbs and their values, as in polyloc_path.</summary>
    public sealed class VectorPath
    {
        public readonly PathVerb[] Verbs;
        public readonly double[] Values;

        public VectorPath(PathVerb[] verbs, double[] values)
        {
            if (verbs == null || values == null) throw new ArgumentNullException(verbs == null ? "verbs" : "values");
            Verbs = verbs;
            Values = values;
        }

        /// <summary>Reads the text of a "d" attribute. An error's element is an offset in UTF-8.</summary>
        public static VectorPath FromSvg(string text)
        {
            byte[] utf8 = Encoding.UTF8.GetBytes(text);
            IntPtr parsed = Native.PathCreateFromSvg(utf8, utf8.Length);
            try
            {
                var path = (polyloc_path)Marshal.PtrToStructure(parsed, typeof(polyloc_path));
                var verbs = new PathVerb[(int)path.verb_count];
                var values = new double[(int)path.value_count];
                for (int i = 0; i < verbs.Length; i++) verbs[i] = (PathVerb)Marshal.ReadByte(path.verbs, i);
                if (values.Length > 0) Marshal.Copy(path.values, values, 0, values.Length);
                return new VectorPath(verbs, values);
            }
            finally { Native.PathFree(parsed); }
        }
    }

    /// <summary>A saved handle. A byte[] converts by itself, and is copied even under BuildFlags.Borrow.</summary>
    public struct SavedBytes
    {
        internal byte[] Managed;
        internal IntPtr Address;
        internal long Size;

        /// <summary>Unmanaged memory, such as a mapped file, which BuildFlags.Borrow reads in place.</summary>
        public SavedBytes(IntPtr address, long size)
        {
            Managed = null;
            Address = address;
            Size = size;
        }

        public static implicit operator SavedBytes(byte[] bytes)
        {
            if (bytes == null) throw new ArgumentNullException("bytes");
            return new SavedBytes { Managed = bytes, Size = bytes.Length };
        }

        // The collector may move an array as soon as the open call returns.
        internal Options Restrict(Options options)
        {
            if (Managed != null) options.Flags &= ~BuildFlags.Borrow;
            return options;
        }
    }

    public partial struct Affine
    {
        /// <summary>In the order of SVG's matrix(a, b, c, d, e, f).</summary>
        public Affine(double xx, double yx, double xy, double yy, double x, double y)
        {
            Xx = xx;
            Yx = yx;
            Xy = xy;
            Yy = yy;
            X = x;
            Y = y;
        }

        public static Affine Translation(double x, double y) { return new Affine(1, 0, 0, 1, x, y); }
    }

    public partial struct Item
    {
        /// <summary>Untransformed, and on every layer. Start from this: an Item of zeros is refused.</summary>
        public static Item Default
        {
            get { return new Item { Transform = Affine.Translation(0, 0), Layers = Scene.AllLayers }; }
        }
    }
}
