using System;

namespace Polyloc
{
    /// <summary>Overlapping shapes under transforms. It keeps them alive, even after they are disposed.</summary>
    public sealed class Scene : NativeHandle
    {
        Scene() { }
        internal override void Free(IntPtr pointer) { Native.SceneFree(pointer); }
        public override long Memory { get { return Native.SceneMemory(this); } }

        public const uint AllLayers = uint.MaxValue;

        public static Scene Create(Options options = default(Options)) { return Native.SceneCreate(options); }
        public int Count { get { return Native.SceneCount(this); } }
        public bool GetItem(ulong id, out Item item) { return Native.SceneGetItem(this, id, out item); }

        public ulong Insert(Polygon shape, Item? item = null)
        {
            ulong id;
            Native.SceneInsert(this, shape, item ?? Item.Default, out id);
            return id;
        }

        public ulong Insert(Segments stroke, Item? item = null)
        {
            ulong id;
            Native.SceneInsertStroke(this, stroke, item ?? Item.Default, out id);
            return id;
        }

        /// <summary>Inserts all or none, and returns their ids.</summary>
        public ulong[] Insert(Polygon[] shapes, Item[] items = null)
        {
            return InsertAll(shapes, items, Native.SceneInsertBatch);
        }

        /// <summary>Inserts all or none, and returns their ids.</summary>
        public ulong[] Insert(Segments[] strokes, Item[] items = null)
        {
            return InsertAll(strokes, items, Native.SceneInsertStrokeBatch);
        }

        public void Remove(ulong id) { Native.SceneRemove(this, id); }
        public void Move(ulong id, Affine to) { Native.SceneMove(this, id, to); }

        /// <summary>Moves the first count items as one edit.</summary>
        public void Move(ulong[] ids, Affine[] transforms, int count)
        {
            Room.OneEach(count, ids, "ids");
            Native.SceneMoveBatch(this, ids, Room.OneEach(count, transforms, "transforms"), count);
        }

        public void Reorder(ulong id, int z) { Native.SceneReorder(this, id, z); }
        public void SetLayers(ulong id, uint layers) { Native.SceneSetLayers(this, id, layers); }
        public void SetHalfWidth(ulong id, double halfWidth) { Native.SceneSetHalfWidth(this, id, halfWidth); }
        public void SetShape(ulong id, Polygon shape) { Native.SceneSetShape(this, id, shape); }
        public void SetShape(ulong id, Segments stroke) { Native.SceneSetStroke(this, id, stroke); }

        /// <summary>null removes the clip.</summary>
        public void SetClip(ulong id, Polygon clip) { Native.SceneSetClip(this, id, clip ?? Polygon.Null); }

        public bool Topmost(double x, double y, out Hit result, double radius = 0, uint mask = AllLayers)
        {
            return Native.SceneTopmost(this, x, y, radius, mask, out result);
        }

        public void Topmost(Points queries, Hit[] results, double radius = 0, uint mask = AllLayers)
        {
            Native.SceneTopmostBatch(this, queries, radius, mask, Room.For(queries, results));
        }

        public int Hits(double x, double y, Hit[] results, double radius = 0, uint mask = AllLayers)
        {
            return Native.SceneHits(this, x, y, radius, mask, results);
        }

        /// <summary>Query i's list starts at results[i * capacity], and counts[i] is its full length.</summary>
        public void Hits(
            Points queries, Hit[] results, int capacity, UIntPtr[] counts, double radius = 0, uint mask = AllLayers)
        {
            Room.For((long)queries.Count * capacity, results);
            Native.SceneHitsBatch(this, queries, radius, mask, results, capacity, Room.For(queries, counts));
        }

        public bool Nearest(
            double x, double y, out Hit result, out double distance, double radius = double.PositiveInfinity,
            uint mask = AllLayers)
        {
            return Native.SceneNearest(this, x, y, radius, mask, out result, out distance);
        }

        public void Nearest(
            Points queries, Hit[] results, double[] distances = null, double radius = double.PositiveInfinity,
            uint mask = AllLayers)
        {
            Room.OrNull(queries.Count, distances);
            Native.SceneNearestBatch(this, queries, radius, mask, Room.For(queries, results), distances);
        }

        public bool Cast(
            double x0, double y0, double x1, double y1, out Hit hit, out Cast result, uint mask = AllLayers)
        {
            return Native.SceneCast(this, x0, y0, x1, y1, mask, out hit, out result);
        }

        /// <summary>Either output may be null.</summary>
        public void Cast(Points starts, Points ends, Hit[] hits, Cast[] results, uint mask = AllLayers)
        {
            Room.OrNull(starts.Count, hits);
            Native.SceneCastBatch(this, starts, ends, mask, hits, Room.OrNull(starts.Count, results));
        }

        public int InRectangle(double x0, double y0, double x1, double y1, Hit[] results, uint mask = AllLayers)
        {
            return Native.SceneInRectangle(this, x0, y0, x1, y1, mask, results);
        }

        public int SelectRectangle(
            double x0, double y0, double x1, double y1, Hit[] results, SelectMode mode = SelectMode.Touching,
            uint mask = AllLayers)
        {
            return Native.SceneSelectRectangle(this, x0, y0, x1, y1, mode, mask, results);
        }

        public int SelectPolygon(
            Polygon lasso, Hit[] results, SelectMode mode = SelectMode.Touching, uint mask = AllLayers)
        {
            return Native.SceneSelectPolygon(this, lasso, mode, mask, results);
        }

        // The runtime guards a handle that is an argument, but not one in an array. So each is held
        // here, in case another thread disposes of it during the call.
        ulong[] InsertAll(NativeHandle[] shapes, Item[] items, Action<Scene, IntPtr[], Item[], long, ulong[]> insert)
        {
            if (shapes == null) throw new ArgumentNullException("shapes");
            if (items != null) Room.OneEach(shapes.Length, items, "items");
            var held = new NativeHandle[shapes.Length];
            var pointers = new IntPtr[shapes.Length];
            var ids = new ulong[shapes.Length];
            try
            {
                for (int i = 0; i < shapes.Length; i++)
                {
                    NativeHandle shape = shapes[i];
                    if (shape == null) throw new ArgumentNullException("shapes");
                    bool added = false;
                    shape.DangerousAddRef(ref added);
                    held[i] = shape;
                    pointers[i] = shape.DangerousGetHandle();
                }
                insert(this, pointers, items, ids.Length, ids);
                return ids;
            }
            finally
            {
                foreach (NativeHandle shape in held)
                    if (shape != null) shape.DangerousRelease();
            }
        }
    }
}
