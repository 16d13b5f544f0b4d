// A program written for the binding of 0.1.0, which must keep working.
using System;
using System.Linq;
using Polyloc;

static class Test
{
    struct Vector2 { public float x, y; }

    static Vector2[] Points(params float[] xy)
    {
        return Enumerable.Range(0, xy.Length / 2).Select(i => new Vector2 { x = xy[2 * i], y = xy[2 * i + 1] }).ToArray();
    }

    static void Expect(bool holds, string what)
    {
        if (!holds) throw new Exception("failed: " + what);
    }

    static void ExpectRefusal<T>(string text, Action action) where T : Exception
    {
        try { action(); }
        catch (T refusal) { Expect(refusal.Message.Contains(text), refusal.Message); return; }
        Expect(false, "a refusal about " + text);
    }

    static void Main()
    {
        Vector2[] square = Points(0, 0, 4, 0, 4, 4, 0, 4), queries = Points(1, 3, 4, 2, 9, 9);

        var polygon = Polygon.Create(square);
        var locations = new Location[3];
        polygon.Locate(queries, locations);
        Expect(locations.SequenceEqual(new[] { Location.Inside, Location.Boundary, Location.Outside }), "a polygon's batch");
        Expect(polygon.Contains(4, 4) && !polygon.Contains(double.NaN, 0), "a polygon's single queries");
        ExpectRefusal<ArgumentException>("fewer", () => polygon.Locate(queries, new Location[2]));
        polygon.Dispose();
        ExpectRefusal<ObjectDisposedException>("", () => polygon.Contains(0, 0));

        using (var mesh = Mesh.Create(square, new[] { 0, 1, 2, 0, 2, 3 }))
        {
            var faces = new int[3];
            mesh.Locate(queries, faces);
            Expect(faces.SequenceEqual(new[] { 1, 0, -1 }) && mesh.Locate(2, 2) == 0, "a mesh");
        }
        ExpectRefusal<PolylocException>("ring", () => Polygon.Create(square, new[] { 3 }));
        ExpectRefusal<PolylocException>("is 7", () => Mesh.Create(square, new[] { 0, 1, 7 }));
        Console.WriteLine("The C# binding works.");
    }
}
