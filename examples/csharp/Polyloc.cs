// polyloc for C#, in the dialect that Unity accepts: no unsafe code, spans or default interfaces.
// Points are arrays of any struct that starts with two floats, such as UnityEngine.Vector2.
using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    public enum Location : byte { Outside = 0, Inside = 1, Boundary = 2 }

    public sealed class PolylocException : Exception
    {
        public readonly uint Status;
        internal PolylocException(uint status, string message) : base(message) { Status = status; }
    }

    public sealed class Polygon : SafeHandle
    {
        Polygon() : base(IntPtr.Zero, true) { }
        public override bool IsInvalid { get { return handle == IntPtr.Zero; } }
        protected override bool ReleaseHandle() { Native.polyloc_polygon_free(handle); return true; }

        // Rings follow one another in the array. By default there is one.
        public static Polygon Create<T>(T[] vertices, int[] ringSizes = null) where T : struct
        {
            using (Pinned points = new Pinned(vertices), sizes = new Pinned(ringSizes))
            {
                var view = points.AsPoints<T>();
                var rings = sizes.AsIndices();
                Polygon polygon;
                Native.polyloc_error error;
                Native.Check(Native.polyloc_polygon_create(ref view, ref rings, IntPtr.Zero, out polygon, out error), error.message);
                return polygon;
            }
        }

        public Location Locate(double x, double y) { return (Location)Native.polyloc_polygon_locate(this, x, y); }
        public bool Contains(double x, double y) { return Locate(x, y) != Location.Outside; }

        public void Locate<T>(T[] queries, Location[] results) where T : struct
        {
            using (Pinned points = new Pinned(queries), answers = Pinned.Results(results, queries))
            {
                var view = points.AsPoints<T>();
                Native.Check(Native.polyloc_polygon_locate_batch(this, ref view, answers.Address), "the batch failed");
            }
        }
    }

    public sealed class Mesh : SafeHandle
    {
        Mesh() : base(IntPtr.Zero, true) { }
        public override bool IsInvalid { get { return handle == IntPtr.Zero; } }
        protected override bool ReleaseHandle() { Native.polyloc_mesh_free(handle); return true; }

        // Three indices to a triangle.
        public static Mesh Create<T>(T[] vertices, int[] triangles) where T : struct
        {
            using (Pinned points = new Pinned(vertices), corners = new Pinned(triangles))
            {
                var view = points.AsPoints<T>();
                var faces = new Native.polyloc_faces { indices = corners.AsIndices() };
                Mesh mesh;
                Native.polyloc_error error;
                Native.Check(Native.polyloc_mesh_create(ref view, ref faces, IntPtr.Zero, out mesh, out error), error.message);
                return mesh;
            }
        }

        // The lowest triangle that contains the point, or -1.
        public int Locate(double x, double y) { return unchecked((int)Native.polyloc_mesh_locate(this, x, y)); }

        public void Locate<T>(T[] queries, int[] results) where T : struct
        {
            using (Pinned points = new Pinned(queries), answers = Pinned.Results(results, queries))
            {
                var view = points.AsPoints<T>();
                Native.Check(Native.polyloc_mesh_locate_batch(this, ref view, answers.Address), "the batch failed");
            }
        }
    }

    // An array, or null, that the collector leaves in place while the library uses it.
    struct Pinned : IDisposable
    {
        GCHandle pin;
        readonly Array array;

        public Pinned(Array values) { array = values; pin = GCHandle.Alloc(values, GCHandleType.Pinned); }
        public IntPtr Address { get { return pin.AddrOfPinnedObject(); } }
        public void Dispose() { pin.Free(); }

        public static Pinned Results(Array results, Array queries)
        {
            if (results.Length < queries.Length) throw new ArgumentException("there are fewer results than queries");
            return new Pinned(results);
        }

        public Native.polyloc_points AsPoints<T>()
        {
            int stride = Marshal.SizeOf(typeof(T));
            if (stride < 2 * sizeof(float)) throw new ArgumentException("a point must start with two floats");
            return new Native.polyloc_points
            {
                x = Address, y = Address + sizeof(float),
                count = (UIntPtr)array.Length, stride = (UIntPtr)stride, type = Native.POLYLOC_F32
            };
        }

        public Native.polyloc_indices AsIndices()
        {
            if (array == null) return new Native.polyloc_indices();
            return new Native.polyloc_indices { data = Address, count = (UIntPtr)array.Length, type = Native.POLYLOC_INDEX_I32 };
        }
    }

    // The names are those of polyloc.h. On iOS, Unity wants "__Internal" as the library.
    static class Native
    {
        const string Library = "polyloc";
        const CallingConvention C = CallingConvention.Cdecl;
        public const uint POLYLOC_F32 = 1;
        public const uint POLYLOC_INDEX_I32 = 4;

        [StructLayout(LayoutKind.Sequential)]
        public struct polyloc_points { public IntPtr x, y, z; public UIntPtr count, stride; public uint type; }

        [StructLayout(LayoutKind.Sequential)]
        public struct polyloc_indices { public IntPtr data; public UIntPtr count, stride; public uint type; }

        [StructLayout(LayoutKind.Sequential)]
        public struct polyloc_faces { public polyloc_indices indices, ring_sizes, ring_faces; public uint ring_size; }

        [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Ansi)]
        public struct polyloc_error
        {
            public double x, y;
            public uint status, element_kind;
            [MarshalAs(UnmanagedType.ByValArray, SizeConst = 3)] public uint[] element;
            [MarshalAs(UnmanagedType.ByValTStr, SizeConst = 220)] public string message;
        }

        public static void Check(uint status, string message)
        {
            if (status != 0) throw new PolylocException(status, message);
        }

        [DllImport(Library, CallingConvention = C)]
        public static extern uint polyloc_polygon_create(ref polyloc_points vertices, ref polyloc_indices ring_sizes, IntPtr options, out Polygon polygon, out polyloc_error error);
        [DllImport(Library, CallingConvention = C)]
        public static extern byte polyloc_polygon_locate(Polygon polygon, double x, double y);
        [DllImport(Library, CallingConvention = C)]
        public static extern uint polyloc_polygon_locate_batch(Polygon polygon, ref polyloc_points queries, IntPtr results);
        [DllImport(Library, CallingConvention = C)]
        public static extern void polyloc_polygon_free(IntPtr polygon);
        [DllImport(Library, CallingConvention = C)]
        public static extern uint polyloc_mesh_create(ref polyloc_points vertices, ref polyloc_faces faces, IntPtr options, out Mesh mesh, out polyloc_error error);
        [DllImport(Library, CallingConvention = C)]
        public static extern uint polyloc_mesh_locate(Mesh mesh, double x, double y);
        [DllImport(Library, CallingConvention = C)]
        public static extern uint polyloc_mesh_locate_batch(Mesh mesh, ref polyloc_points queries, IntPtr results);
        [DllImport(Library, CallingConvention = C)]
        public static extern void polyloc_mesh_free(IntPtr mesh);
    }
}
