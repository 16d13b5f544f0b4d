using System;
using System.Runtime.InteropServices;

namespace Polyloc
{
    /// <summary>The calls that need no handle. polyloc.h documents each call of this package.</summary>
    public static class Library
    {
        /// <summary>No face, edge or point.</summary>
        public const int None = -1;

        /// <summary>The native library's version, as major * 1000000 + minor * 1000 + patch.</summary>
        public static int Version { get { return Native.Version(); } }

        /// <summary>Takes pointers to native functions, and must come before any handle is made.</summary>
        public static void SetAllocator(IntPtr allocate, IntPtr deallocate, IntPtr user)
        {
            Native.SetAllocator(allocate, deallocate, user);
        }

        public static Location RingsLocate(Points vertices, double x, double y, Indices ringSizes = default(Indices),
            FillRule fillRule = FillRule.EvenOdd)
        {
            Location found;
            Native.RingsLocate(vertices, ringSizes, fillRule, x, y, out found);
            return found;
        }

        public static void SweepLocate(Points vertices, Faces faces, Points queries, Swept[] results,
            Options options = default(Options))
        {
            Native.SweepLocate(vertices, faces, queries, options, Room.For(queries, results));
        }

        public static SavedInfo Inspect(SavedBytes bytes)
        {
            SavedInfo info;
            Native.SavedInspect(bytes, bytes.Size, out info);
            return info;
        }
    }

    /// <summary>
    /// Any native object. A call after Dispose throws, and a call in progress on another thread
    /// delays the release until it returns.
    /// </summary>
    public abstract class NativeHandle : SafeHandle
    {
        internal NativeHandle() : base(IntPtr.Zero, true) { }
        public override bool IsInvalid { get { return handle == IntPtr.Zero; } }

        /// <summary>The native bytes that it holds.</summary>
        public abstract long Memory { get; }

        internal abstract void Free(IntPtr pointer);

        protected override bool ReleaseHandle()
        {
            Free(handle);
            return true;
        }
    }

    /// <summary>An immutable object, which its class's Open can restore.</summary>
    public abstract class SavableHandle : NativeHandle
    {
        internal SavableHandle() { }

        /// <summary>Returns the size, and writes only if it fits. The buffer may be null.</summary>
        public abstract long Save(byte[] buffer);

        public byte[] Save()
        {
            var bytes = new byte[Save(null)];
            Save(bytes);
            return bytes;
        }
    }
}
