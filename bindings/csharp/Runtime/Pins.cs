using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    // Keeps the arrays of one call in place, and makes the C views of them. It is a struct, with a
    // field for each pin, so that a call makes no garbage. The sweep needs the most, which is five.
    struct Pins
    {
        GCHandle a, b, c, d, e;

        public IntPtr Address(Array values)
        {
            if (values == null) return IntPtr.Zero;
            if (e.IsAllocated) throw new InvalidOperationException("too many arrays are pinned");
            GCHandle pin = GCHandle.Alloc(values, GCHandleType.Pinned);
            e = d;
            d = c;
            c = b;
            b = a;
            a = pin;
            return pin.AddrOfPinnedObject();
        }

        public void Release()
        {
            if (a.IsAllocated) a.Free();
            if (b.IsAllocated) b.Free();
            if (c.IsAllocated) c.Free();
            if (d.IsAllocated) d.Free();
            if (e.IsAllocated) e.Free();
        }

        public IntPtr Address(SavedBytes bytes)
        {
            return bytes.Managed == null ? bytes.Address : Address((Array)bytes.Managed);
        }

        public polyloc_points View(Points points) { return points.View(ref this); }

        public polyloc_indices View(Indices indices)
        {
            return new polyloc_indices { data = Address(indices.Values), count = Room.Of(indices.Values),
                type = indices.Type };
        }

        public polyloc_faces View(Faces faces)
        {
            return new polyloc_faces
            {
                indices = View(faces.Indices), ring_sizes = View(faces.RingSizes),
                ring_faces = View(faces.RingFaces), ring_size = faces.RingSize
            };
        }

        public polyloc_edges View(Edges edges)
        {
            return new polyloc_edges
            {
                indices = View(edges.Indices), left_faces = View(edges.LeftFaces), right_faces = View(edges.RightFaces)
            };
        }

        public polyloc_path View(VectorPath path)
        {
            if (path == null) throw new ArgumentNullException("path");
            return new polyloc_path
            {
                verbs = Address(path.Verbs), verb_count = Room.Of(path.Verbs),
                values = Address(path.Values), value_count = Room.Of(path.Values)
            };
        }

        public polyloc_stroke View(Stroke stroke)
        {
            return new polyloc_stroke
            {
                size = Marshal.SizeOf(typeof(polyloc_stroke)), cap = stroke.Cap, join = stroke.Join,
                    width = stroke.Width,
                miter_limit = stroke.MiterLimit, dash_offset = stroke.DashOffset,
                dashes = Address(stroke.Dashes), dash_count = Room.Of(stroke.Dashes)
            };
        }
    }

    // The checks of length that the C calls cannot make. Each returns the array that it checked.
    static class Room
    {
        public static UIntPtr Of(Array values) { return (UIntPtr)(values == null ? 0 : values.Length); }

        public static T[] For<T>(long count, T[] results)
        {
            if (results == null) throw new ArgumentNullException("results");
            if (results.Length < count) throw new ArgumentException("there are fewer results than queries");
            return results;
        }

        public static T[] For<T>(Points queries, T[] results) { return For(queries.Count, results); }

        public static T[] OrNull<T>(long count, T[] results) { return results == null ? null : For(count, results); }

        // The last row needs no padding after it. The bounds come first, so that nothing overflows.
        public static T[] For<T>(Raster raster, T[] results)
        {
            ulong stride = raster.RowStride == UIntPtr.Zero ? (ulong)raster.Width : (ulong)raster.RowStride;
            if (raster.Width < 0 || raster.Height < 0 || stride > int.MaxValue)
                throw new ArgumentOutOfRangeException("raster");
            bool isEmpty = raster.Width == 0 || raster.Height == 0;
            return For(isEmpty ? 0 : (raster.Height - 1) * (long)stride + raster.Width, results);
        }

        public static T[] OneEach<T>(int count, T[] inputs, string name)
        {
            if (inputs == null) throw new ArgumentNullException(name);
            if (inputs.Length < count) throw new ArgumentException("there are too few " + name);
            return inputs;
        }
    }
}
