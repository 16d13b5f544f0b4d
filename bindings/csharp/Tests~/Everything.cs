// Uses each call of the package. With the argument "layouts" it prints its structs' instead.
using System;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading;
using Polyloc;

#pragma warning disable 649

static class Everything
{
    struct Vector2 { public float x, y; }
    struct Vector3 { public double x, y, z; }
    struct Tagged { public Vector2 position; public bool a, b, c, d, e; }
    struct Mixed { public float x; public double y; }
    struct Named { public float x, y; public string name; }

    static readonly Points Square = Flat(0, 0, 4, 0, 4, 4, 0, 4), Asked = Flat(3, 1, 7, 8);
    static readonly Points Starts = Flat(1, -1, 8, 8), Ends = Flat(1, 3, 9, 9);
    static readonly Points Ramp = Points.Flat(new double[] { 0, 0, 0, 4, 0, 4, 4, 4, 4, 0, 4, 0 }, 3);
    static readonly int[] Triangles = { 0, 1, 2, 0, 2, 3 };
    static readonly Raster Pixels = new Raster { X = 1, Y = 3, StepX = 4, StepY = -2.5, Width = 2, Height = 2, RowStride = (UIntPtr)3 };
    static readonly Edges Axis = new Edges { Indices = new[] { 0, 1 }, LeftFaces = new[] { 7 }, RightFaces = new[] { -1 } };

    static readonly Polygon polygon = Polygon.Create(Square);
    static readonly Mesh mesh = Mesh.Create(Square, Triangles, new Options { Method = Method.Hierarchy });
    static readonly Segments outline = Segments.FromOutline(polygon);
    static readonly Hull hull = Hull.Create(Square);
    static readonly Polyhedron solid = Polyhedron.Create(Ramp);
    static readonly Sites sites = Sites.Create(Square);
    static readonly RangeIndex range = RangeIndex.Create(Square);
    static readonly Surface surface = Surface.Create(Ramp, Triangles);
    static readonly Diagram diagram = Diagram.Create(Square, Axis, new[] { CellEnds.OpenStart | CellEnds.OpenEnd });
    static readonly Scene scene = Scene.Create();
    static readonly ulong[] ids = scene.Insert(new[] { polygon, polygon }, new[] { Item.Default, Item.Default });

    // The queries write here, so that any garbage is the package's.
    static readonly Vector2[] vectors = new Vector2[2];
    static readonly int[] ints = new int[5];
    static readonly bool[] bools = new bool[2];
    static readonly double[] doubles = new double[2];
    static readonly UIntPtr[] counts = new UIntPtr[2];
    static readonly Location[] places = new Location[5];
    static readonly Closest[] closests = new Closest[2];
    static readonly Cast[] casts = new Cast[2];
    static readonly Feature[] features = new Feature[2];
    static readonly Weights[] weights = new Weights[2];
    static readonly Corner[] corners = new Corner[3];
    static readonly CornerWeight[] shares = new CornerWeight[3];
    static readonly HierarchyTriangle[] triangles = new HierarchyTriangle[1];
    static readonly CellEdge[] cell = new CellEdge[2];
    static readonly SurfacePoint[] agents = new SurfacePoint[4];
    static readonly Hit[] hits = new Hit[4];
    static readonly Affine[] apart = { Affine.Translation(0, 0), Affine.Translation(20, 0) };

    static Points Flat(params double[] xy) { return Points.Flat(xy); }

    static void Expect(bool holds, [CallerLineNumber] int line = 0)
    {
        if (!holds) throw new Exception("failed at line " + line);
    }

    static T Refusal<T>(Action action, [CallerLineNumber] int line = 0) where T : Exception
    {
        try { action(); }
        catch (T refusal) { return refusal; }
        throw new Exception("nothing was refused at line " + line);
    }

    static void PolygonQueries()
    {
        Closest closest;
        Cast cast;
        Expect(polygon.Locate(4, 1) == Location.Boundary && polygon.Contains(4, 4) && !polygon.Owns(4, 4));
        Expect(polygon.Hit(7, 8, 5) && !polygon.Hit(7, 8, 4.9) && polygon.SignedDistance(1, 2) == -1);
        Expect(polygon.Closest(7, 8, out closest) && closest.Distance == 5 && !polygon.Closest(7, 8, out closest, 4));
        Expect(polygon.Cast(1, -2, 1, 2, out cast) && cast.T == 0.5 && cast.NormalY == -1);
        Expect(polygon.LocateRectangle(1, 1, 2, 2) == Location.Inside && polygon.LocateDisc(2, 2, 2) == Location.Boundary);
        polygon.Locate(vectors, places); Expect(places[1] == Location.Boundary);
        polygon.LocateDisc(Asked, places, 0.5); Expect(places[0] == Location.Inside && places[1] == Location.Outside);
        polygon.LocateRaster(Pixels, places); Expect(places[3] == Location.Inside && places[4] == Location.Outside);
        polygon.Hit(Asked, bools, 5); Expect(bools[0] && bools[1]);
        polygon.Contains(Asked, bools); Expect(bools[0] && !bools[1]);
        polygon.Owns(vectors, bools); Expect(bools[1]);
        polygon.SignedDistance(Asked, doubles); Expect(doubles[1] == 5);
        polygon.Closest(Asked, closests); Expect(closests[0].Edge == -1 && closests[1].X == 4);
        polygon.Cast(Starts, Ends, casts); Expect(casts[0].T == 0.25 && casts[1].Edge == -1);
        Expect(Library.RingsLocate(Square, 4, 1) == Location.Boundary);

        Expect(outline.Nearest(2, 5) == 2 && outline.Hit(2, 5, 1) && outline.InDisc(2, 2, 2, null) == 4);
        Expect(outline.Closest(2, 5, out closest) && closest.Y == 4 && outline.Cast(5, 1, 3, 1, out cast) && cast.Edge == 1);
        outline.Nearest(Starts, ints); Expect(ints[0] == 0 && ints[1] == 1);
        outline.Hit(Asked, bools, 1); Expect(bools[0] && !bools[1]);
        outline.Closest(Asked, closests, 2); Expect(closests[0].Distance == 1 && closests[1].Edge == -1);
        outline.Cast(Ends, Starts, casts); Expect(casts[0].T == 0.75);
    }

    static void MeshQueries()
    {
        Feature feature;
        Weights mix;
        Closest closest;
        Cast cast;
        Expect(mesh.Locate(1, 3) == 1 && mesh.Owner(4, 4) == -1 && mesh.EdgeBelow(3, 1) == 0 && mesh.EdgeAbove(3, 1) == 2);
        Expect(mesh.Feature(4, 0, out feature) && feature.Kind == FeatureKind.Vertex && feature.Vertex == 1);
        Expect(mesh.Barycentric(3, 1, out mix) && mix.Weight1 == 0.5 && mix.Vertex2 == 2);
        Expect(mesh.Closest(-1, 3, out closest) && closest.Face == 1 && mesh.Cast(3, 1, 1, 3, out cast) && cast.X == 2);
        Expect(mesh.LocateAll(2, 2, ints) == 2 && ints[1] == 1 && mesh.FaceCount == 2);
        Expect(mesh.FaceCorners(1, corners) == 3 && corners[2].Vertex == 3);
        Expect(mesh.FaceWeights(0, 3, 1, shares) == 3 && shares[1].Weight == 0.5);
        Expect(mesh.HierarchyTrace(3, 1, triangles) > 1 && triangles[0].FarCorners == 7);
        Expect(mesh.HierarchyLevel(mesh.GetStats().Levels, null) == 1 && mesh.Vertices(doubles) == 4);
        mesh.Locate(Ends, ints); Expect(ints[0] == 1 && ints[1] == -1);
        mesh.Owner(Asked, ints); Expect(ints[0] == 0);
        mesh.EdgeAbove(Asked, ints); Expect(ints[0] == 2);
        mesh.EdgeBelow(Asked, ints); Expect(ints[0] == 0);
        mesh.LocateRaster(Pixels, ints); Expect(ints[0] == 1 && ints[3] == 0 && ints[4] == -1);
        mesh.Feature(Asked, features); Expect(features[0].Kind == FeatureKind.Face && features[1].Face == -1);
        mesh.Barycentric(Asked, weights); Expect(weights[0].Weight0 == 0.25 && weights[1].Face == -1);
        mesh.Closest(Asked, closests); Expect(closests[1].Distance == 5);
        mesh.Cast(Starts, Ends, casts); Expect(casts[0].T == 0.25);
        diagram.Locate(Asked, ints); Expect(ints[1] == 7 && diagram.Locate(99, -1) == -1);
    }

    static void PointSetQueries()
    {
        hull.Extreme(Starts, ints); Expect(ints[0] == 1 && hull.Extreme(-1, 1) == 3 && hull.Corners(ints) == 4);
        solid.Locate(Ramp, places); Expect(places[3] == Location.Boundary && solid.Locate(1, 1, 2) == Location.Outside);
        solid.Extreme(Ramp, ints); Expect(ints[2] == 2 && solid.Extreme(-1, 1, 0) == 3);
        Expect(solid.Corners(null) == 4 && solid.FaceCount == 2 && solid.Face(1, ints) == 4);
        sites.Nearest(Asked, ints); Expect(ints[0] == 1 && sites.Nearest(1, 3) == 3 && sites.InDisc(0, 0, 4, ints) == 3);
        sites.KNearest(Asked, ints, 2); Expect(ints[2] == 2 && sites.KNearest(1, 3.5, ints) == 4 && ints[1] == 2);
        Expect(sites.Cell(0, cell) == 2 && cell[0].Flags == CellFlags.OpenStart);
        range.Dominated(Asked, counts); Expect((int)counts[1] == 4 && range.Dominated(0, 9) == 2 && range.Count(0, 0, 4, 1) == 2);
        Expect(range.InRectangle(1, 1, 9, 9, ints) == 1 && ints[0] == 2 && range.InDisc(0, 0, 4, null) == 3);
        Expect(range.InPolygon(polygon, ints) == 4);
    }

    static void SurfaceQueries()
    {
        SurfacePoint start, end;
        Expect(!surface.Locate(1, 2, 0, out start, 9, 0.5) && surface.Locate(1, 2, 0, out start) && start.Z == 1);
        Expect(surface.Closest(-3, 2, 0, out end) && end.Distance == 3);
        Expect(surface.Walk(start, 3, 2, out end) && !surface.Walk(end, 9, 2, out end) && end.X == 4);
        Expect(surface.NearestWall(start, out end) && end.Distance == 1);
        surface.Closest(Ramp, agents); Expect(agents[2].Z == 4);
        surface.Locate(Ramp, agents); Expect(agents[1].Z == 4);
        agents[0] = agents[1] = start;
        surface.Walk(agents, Asked, agents); Expect(agents[0].Z == 3 && agents[1].Edge != -1);
        surface.NearestWall(agents, 1, agents); Expect(agents[0].Distance == 1);
    }

    static void SceneQueries()
    {
        Hit hit;
        Cast cast;
        Item item;
        double distance;
        scene.Move(ids[1], apart[0]);
        scene.Hits(Asked, hits, 2, counts); Expect((int)counts[0] == 2 && scene.Hits(1, 1, hits) == 2 && hits[0].Item == ids[1]);
        scene.Move(ids, apart, 2);
        Expect(scene.GetItem(ids[1], out item) && item.Transform.X == 20 && scene.Count == 2);
        Expect(scene.Topmost(21, 1, out hit) && hit.Item == ids[1] && !scene.Topmost(21, 1, out hit, 0, 0));
        Expect(scene.Nearest(18, 1, out hit, out distance) && distance == 2);
        Expect(scene.Cast(10, 1, 30, 1, out hit, out cast) && hit.Item == ids[1] && cast.T == 0.5);
        scene.Topmost(Asked, hits); Expect(hits[0].Item == ids[0] && hits[1].Item == 0);
        scene.Nearest(Asked, hits, doubles); Expect(doubles[1] == 5);
        scene.Cast(Starts, Ends, null, casts); Expect(casts[0].T == 0.25);
        Expect(scene.InRectangle(0, 0, 21, 4, null) == 2 && scene.SelectPolygon(polygon, hits) == 1);
        Expect(scene.SelectRectangle(0, 0, 21, 4, hits, SelectMode.Enclosed) == 1);
    }

    static void QueriesMakeNoGarbage()
    {
        Action all = () => { PolygonQueries(); MeshQueries(); PointSetQueries(); SurfaceQueries(); SceneQueries(); };
        all();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 200; i++) all();
        Expect(GC.GetAllocatedBytesForCurrentThread() == before);
        // The counter does see garbage.
        polygon.Save();
        Expect(GC.GetAllocatedBytesForCurrentThread() > before);
    }

    static void Building()
    {
        VectorPath corner = VectorPath.FromSvg("M0 0 h4 v4");
        Expect(corner.Verbs[2] == PathVerb.Line && corner.Values[5] == 4 && VectorPath.FromSvg("").Verbs.Length == 0);
        Expect(Polygon.FromPath(corner, 1).Contains(3, 1) && Segments.FromPath(corner, 1).Nearest(5, 3) == 2);
        var dashed = Polygon.FromStroke(corner, new Stroke { Width = 1, Dashes = new[] { 1.0 } }, 0.1);
        Expect(dashed.Contains(0.5, 0.4) && !dashed.Contains(1.5, 0));
        ushort[] loop = { 0, 1, 1, 2, 2, 0 };
        Expect(Mesh.FromSegments(Square, loop).Locate(3, 1) == 0 && Segments.Create(Square).Nearest(1, 3) == 1);
        Expect(Mesh.FromEdges(Square, new Edges { Indices = loop, LeftFaces = new long[] { 8, 8, 8 } }).Locate(3, 1) == 8);
        Expect(Mesh.FromLines(Square, new uint[] { 0, 1, 1, 3, 2, 0 }).Vertices(null) == 5);
        Expect(Mesh.Create(Square, new Faces { RingSize = 4 }).FaceCount == 1);
        var swept = new Swept[2];
        var faces = new Faces { Indices = Triangles, RingSizes = new[] { 3, 3 }, RingFaces = new[] { 5, 6 } };
        Library.SweepLocate(Square, faces, Asked, swept); Expect(swept[0].Face == 5);
        Expect(polygon.GetStats().Bytes == (ulong)polygon.Memory && Library.Version >= 1001);
    }

    static void SceneEdits()
    {
        Hit hit;
        using (Scene edited = Scene.Create())
        {
            ulong fill, stroke = edited.Insert(outline);
            using (Polygon shape = Polygon.Create(Square)) fill = edited.Insert(shape);
            Expect(edited.Topmost(4, 1, out hit) && hit.Item == fill);
            edited.Reorder(stroke, 1); Expect(edited.Topmost(4, 1, out hit) && hit.Item == stroke);
            edited.SetLayers(stroke, 0); Expect(edited.Hits(4, 1, null) == 1);
            edited.SetClip(fill, Polygon.Create(Square.First(3))); Expect(!edited.Topmost(1, 3, out hit));
            edited.SetClip(fill, null); Expect(edited.Topmost(1, 3, out hit));
            edited.SetShape(fill, outline); Expect(!edited.Topmost(1, 3, out hit));
            edited.SetHalfWidth(fill, 1); Expect(edited.Topmost(1, 3, out hit) && !edited.Topmost(2, 2, out hit));
            edited.SetShape(fill, polygon); Expect(edited.Topmost(2, 2, out hit));
            edited.Remove(edited.Insert(new[] { outline })[0]); Expect(edited.Count == 2 && edited.Memory > 0);
            Refusal<PolylocException>(() => edited.Remove(0));
        }
    }

    static void Saves(SavableHandle handle, Func<SavedBytes, Options, SavableHandle> open, SavedKind kind)
    {
        byte[] bytes = handle.Save();
        Expect(Library.Inspect(bytes).Kind == kind);
        using (SavableHandle opened = open(bytes, new Options { Flags = BuildFlags.Borrow }))
        {
            Array.Clear(bytes, 0, bytes.Length);
            Expect(opened.Save().SequenceEqual(handle.Save()) && opened.Memory > 0);
        }
        Expect(Refusal<PolylocException>(() => open(bytes, new Options())).Code == StatusCode.InvalidData);
    }

    static void Saving()
    {
        Saves(polygon, Polygon.Open, SavedKind.Polygon);
        Saves(mesh, Mesh.Open, SavedKind.Mesh);
        Saves(hull, Hull.Open, SavedKind.Hull);
        Saves(solid, Polyhedron.Open, SavedKind.Polyhedron);
        Saves(sites, Sites.Open, SavedKind.Sites);
        Saves(range, RangeIndex.Open, SavedKind.Range);
        Saves(outline, Segments.Open, SavedKind.Segments);
        Saves(surface, Surface.Open, SavedKind.Surface);
        Saves(diagram, Diagram.Open, SavedKind.Diagram);

        byte[] bytes = polygon.Save();
        IntPtr block = Marshal.AllocHGlobal(bytes.Length + 64), aligned = block + (int)(-(long)block & 63);
        Marshal.Copy(bytes, 0, aligned, bytes.Length);
        using (var borrowed = Polygon.Open(new SavedBytes(aligned, bytes.Length), new Options { Flags = BuildFlags.Borrow }))
            Expect(borrowed.Contains(1, 1));
        Marshal.FreeHGlobal(block);
    }

    static void Buffers()
    {
        polygon.Contains(new[] { new Tagged { e = true }, new Tagged { position = { x = 9 } } }, bools);
        Expect(bools[0] && !bools[1]);
        Points standing = new[] { new Vector3 { x = 1, y = 9, z = 1 } };
        polygon.Contains(standing, bools); Expect(!bools[0]);
        polygon.Contains(standing.SwapYZ(), bools); Expect(bools[0]);
        polygon.Contains(new Vector2[0], new bool[0]);
        GCHandle pin = GCHandle.Alloc(new[] { 9, 9, 1, 1 }, GCHandleType.Pinned);
        IntPtr start = pin.AddrOfPinnedObject();
        polygon.Contains(new Points(start, start + 4, IntPtr.Zero, 2, 8, ScalarType.I32), bools); Expect(!bools[0] && bools[1]);
        pin.Free();

        foreach (Array wrong in new Array[] { new Mixed[3], new Named[3], new double[6], new string[3], new Vector2[3, 3] })
            Refusal<ArgumentException>(() => Hull.Create(wrong));
        Refusal<ArgumentException>(() => Flat(1, 2, 3));
        Refusal<ArgumentException>(() => Mesh.Create(Square, new float[3]));
        Refusal<ArgumentException>(() => mesh.LocateRaster(Pixels, new int[4]));
        Refusal<ArgumentException>(() => mesh.LocateRaster(new Raster { Width = -1, Height = 1 }, ints));
        Refusal<ArgumentException>(() => sites.KNearest(Asked, ints, 3));
        Refusal<OverflowException>(() => sites.KNearest(Asked, ints, -1));
        Refusal<ArgumentException>(() => scene.Hits(Asked, hits, 3, counts));
        Refusal<ArgumentException>(() => scene.Move(ids, apart, 3));
        Refusal<ArgumentException>(() => scene.Insert(new[] { polygon }, new Item[0]));
        Refusal<ArgumentException>(() => surface.Walk(new SurfacePoint[1], Asked, agents));
        Refusal<ArgumentException>(() => Diagram.Create(Square, Axis, new CellEnds[0]));
        Refusal<PolylocException>(() => solid.Locate(Asked, places));
        Refusal<PolylocException>(() => polygon.Cast(Asked, Square, casts));
    }

    static void Errors()
    {
        var crossed = Refusal<PolylocException>(() => Mesh.FromSegments(Square, new[] { 0, 2, 1, 3 }));
        Expect(crossed.Code == StatusCode.InvalidGeometry && crossed.ElementKind == ElementKind.Edge);
        Expect(crossed.Elements.Length == 2 && crossed.X == 2 && crossed.Y == 2 && crossed.Message.Contains("cross"));
        Expect(Refusal<PolylocException>(() => VectorPath.FromSvg("M0 0 ?")).Elements[0] == 5);
        // The library has allocated by now.
        Refusal<PolylocException>(() => Library.SetAllocator(IntPtr.Zero, IntPtr.Zero, IntPtr.Zero));
    }

    static void Lifetimes()
    {
        Polygon doomed = Polygon.Create(Square);
        Points many = Points.Flat(new double[20000]);
        var running = new ManualResetEvent(false);
        var reader = new Thread(() => Refusal<ObjectDisposedException>(() =>
        {
            for (var inside = new bool[many.Count]; ; running.Set())
            {
                doomed.Contains(many, inside);
                Expect(inside[many.Count - 1]);
            }
        }));
        reader.Start();
        running.WaitOne();
        doomed.Dispose();
        doomed.Dispose();
        reader.Join();
        Refusal<ObjectDisposedException>(() => scene.Insert(new[] { polygon, doomed }));
        Refusal<ObjectDisposedException>(() => range.InPolygon(doomed, null));
        GC.Collect();
        GC.WaitForPendingFinalizers();
        SceneQueries();
    }

    // A line for each struct: its name, its size, and the offsets of its fields.
    static void PrintLayouts()
    {
        foreach (Type type in typeof(Polygon).Assembly.GetTypes())
        {
            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            if (!type.IsValueType || type.IsEnum || fields.Any(field => !field.FieldType.IsValueType)) continue;
            var offsets = fields.Select(field => Marshal.OffsetOf(type, field.Name));
            Console.WriteLine("{0} {1} {2}", type.Name, Marshal.SizeOf(type), string.Join(" ", offsets));
        }
    }

    static void Main(string[] arguments)
    {
        if (arguments.Contains("layouts")) { PrintLayouts(); return; }
        QueriesMakeNoGarbage();
        Building();
        SceneEdits();
        Saving();
        Buffers();
        Errors();
        Lifetimes();
        Console.WriteLine("Every call works.");
    }
}
