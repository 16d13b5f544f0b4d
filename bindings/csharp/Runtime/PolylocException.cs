using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Polyloc
{
    /// <summary>A call that the library refused.</summary>
    public sealed class PolylocException : Exception
    {
        /// <summary>The number of Code.</summary>
        public readonly uint Status;
        /// <summary>What Elements are numbers of.</summary>
        public readonly ElementKind ElementKind;
        /// <summary>Up to three elements at fault.</summary>
        public readonly int[] Elements = { };
        /// <summary>The place of the fault, or NaN.</summary>
        public readonly double X = double.NaN, Y = double.NaN;

        public StatusCode Code { get { return (StatusCode)Status; } }

        PolylocException(StatusCode code, string message) : base(message) { Status = (uint)code; }

        internal PolylocException(polyloc_error error) : this(error.status, Read(error.message))
        {
            ElementKind = error.element_kind;
            Elements = Array.FindAll(new[] { error.element0, error.element1, error.element2 },
                each => each != Library.None);
            X = error.x;
            Y = error.y;
        }

        // A batch gives only a status, so the message lists what it can be.
        internal static void CheckBatch(StatusCode code)
        {
            if (code == StatusCode.Ok) return;
            throw new PolylocException(code,
                "the batch failed: check that points in space have a z, that starts and ends are as many, " +
                "that the flags are known, and that a row stride is not under the width");
        }

        static string Read(polyloc_error.Text message)
        {
            var bytes = new byte[Marshal.SizeOf(typeof(polyloc_error.Text))];
            var pins = new Pins();
            try { Marshal.Copy(pins.Address(new[] { message }), bytes, 0, bytes.Length); }
            finally { pins.Release(); }
            return Encoding.UTF8.GetString(bytes, 0, Array.IndexOf(bytes, (byte)0));
        }
    }
}
