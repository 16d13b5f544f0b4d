using System;
using System.Collections.Generic;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Polyloc
{
    /// <summary>
    /// Points that are read in place. An array converts by itself if its elements are structs that
    /// start with two or three floats, doubles or ints, as Vector2 and Vector3 do.
    /// </summary>
    public struct Points
    {
        // With an array, x, y and z are offsets into it. Without one they are addresses.
        Array array;
        IntPtr x, y, z;
        bool hasZ;
        int count, stride;
        ScalarType type;

        /// <summary>Unmanaged memory, such as a NativeArray's. z may be IntPtr.Zero.</summary>
        public Points(IntPtr x, IntPtr y, IntPtr z, int count, int stride, ScalarType type)
        {
            if (count < 0 || stride <= 0) throw new ArgumentException("the count or the stride is out of range");
            array = null;
            hasZ = z != IntPtr.Zero;
            this.x = x;
            this.y = y;
            this.z = z;
            this.count = count;
            this.stride = stride;
            this.type = type;
        }

        public int Count { get { return count; } }

        public static implicit operator Points(Array vectors) { return Of(vectors); }

        public static Points Of(Array vectors)
        {
            if (vectors == null) throw new ArgumentNullException("vectors");
            Points points = VectorLayout.Of(vectors.GetType());
            points.array = vectors;
            points.count = vectors.Length;
            return points;
        }

        /// <summary>x0, y0, x1, y1 and so on, or with 3 dimensions x0, y0, z0, x1 and so on.</summary>
        public static Points Flat(double[] values, int dimensions = 2)
        {
            return Flat(values, dimensions, ScalarType.F64);
        }
        public static Points Flat(float[] values, int dimensions = 2)
        {
            return Flat(values, dimensions, ScalarType.F32);
        }

        /// <summary>The same points with y and z exchanged, for an engine whose y is up.</summary>
        public Points SwapYZ()
        {
            if (!hasZ) throw new InvalidOperationException("these points have no z");
            Points swapped = this;
            swapped.y = z;
            swapped.z = y;
            return swapped;
        }

        /// <summary>The first few, for a buffer that is only partly filled.</summary>
        public Points First(int howMany)
        {
            if (howMany < 0 || howMany > count) throw new ArgumentOutOfRangeException("howMany");
            Points fewer = this;
            fewer.count = howMany;
            return fewer;
        }

        static Points Flat(Array values, int dimensions, ScalarType type)
        {
            if (values == null) throw new ArgumentNullException("values");
            if (dimensions != 2 && dimensions != 3) throw new ArgumentOutOfRangeException("dimensions");
            if (values.Length % dimensions != 0)
                throw new ArgumentException("the coordinates do not make whole points");
            Points points = Packed(type, dimensions, dimensions * SizeOf(type));
            points.array = values;
            points.count = values.Length / dimensions;
            return points;
        }

        internal static int SizeOf(ScalarType type) { return type == ScalarType.F64 ? 8 : 4; }

        // A layout, with no array yet, whose coordinates open each element.
        internal static Points Packed(ScalarType type, int dimensions, int stride)
        {
            IntPtr third = dimensions > 2 ? (IntPtr)(2 * SizeOf(type)) : IntPtr.Zero;
            return new Points(IntPtr.Zero, (IntPtr)SizeOf(type), third, 0, stride, type);
        }

        internal polyloc_points View(ref Pins pins)
        {
            var view = new polyloc_points { x = x, y = y, z = z, count = (UIntPtr)count, stride = (UIntPtr)stride,
                type = type };
            if (array == null) return view;
            IntPtr start = pins.Address(array);
            view.x = start + (int)x;
            view.y = start + (int)y;
            view.z = hasZ ? start + (int)z : IntPtr.Zero;
            return view;
        }
    }

    // Finds where a vector type keeps its coordinates. Reflection runs once for each type.
    static class VectorLayout
    {
        // Replaced whole and never changed, so that readers need no lock.
        static volatile Dictionary<Type, Points> known = new Dictionary<Type, Points>();

        public static Points Of(Type arrayType)
        {
            Points layout;
            if (known.TryGetValue(arrayType, out layout)) return layout;
            layout = Measure(arrayType);
            var more = new Dictionary<Type, Points>(known);
            more[arrayType] = layout;
            known = more;
            return layout;
        }

        static Points Measure(Type arrayType)
        {
            Type vector = arrayType.GetElementType();
            var scalars = new Dictionary<int, Type>();
            Type first;
            if (arrayType.GetArrayRank() != 1 || !Flatten(vector, 0, scalars) || !scalars.TryGetValue(0, out first))
                throw Refusal(vector);
            if (first != typeof(float) && first != typeof(double) && first != typeof(int)) throw Refusal(vector);
            ScalarType type = first == typeof(float) ? ScalarType.F32 : first == typeof(double) ? ScalarType.F64 : ScalarType.I32;

            int dimensions = 1;
            Type next;
            while (scalars.TryGetValue(dimensions * Points.SizeOf(type), out next) && next == first) dimensions++;
            if (dimensions < 2) throw Refusal(vector);
            return Points.Packed(type, dimensions, Stride(vector));
        }

        // Notes each scalar by its offset. False if the runtime is free to reorder the fields.
        static bool Flatten(Type type, int offset, Dictionary<int, Type> scalars)
        {
            if (type.IsPrimitive || type.IsEnum || type.IsPointer)
            {
                scalars[offset] = type;
                return true;
            }
            if (!type.IsValueType || type.IsAutoLayout) return false;
            foreach (FieldInfo field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
            {
                if (!field.FieldType.IsValueType && !field.FieldType.IsPointer) return false;
                if (!Flatten(field.FieldType, offset + (int)Marshal.OffsetOf(type, field.Name), scalars)) return false;
            }
            return true;
        }

        // Measured in an array, since Marshal.SizeOf is wrong for a struct that has a bool or a char.
        static int Stride(Type vector)
        {
            Array pair = Array.CreateInstance(vector, 2);
            GCHandle pin = GCHandle.Alloc(pair, GCHandleType.Pinned);
            long stride = (long)Marshal.UnsafeAddrOfPinnedArrayElement(pair, 1) - (long)pin.AddrOfPinnedObject();
            pin.Free();
            return (int)stride;
        }

        static Exception Refusal(Type vector)
        {
            return new ArgumentException(
                "a point must start with two floats, doubles or ints and hold no references, unlike " + vector +
                "; for an array of bare coordinates use Points.Flat");
        }
    }
}
