// Tests Polyloc.cs. With the argument "declarations" it prints them instead, for comparison with
// the header.
using System;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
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

    static string Kind(Type type)
    {
        if (type.IsByRef || type == typeof(IntPtr) || type.IsSubclassOf(typeof(SafeHandle))) return "pointer";
        if (type == typeof(void)) return "void";
        return (type == typeof(double) ? "float" : "integer") + Marshal.SizeOf(type);
    }

    static void PrintDeclarations()
    {
        foreach (var type in typeof(Native).GetNestedTypes())
            Console.WriteLine("struct {0} {1} {2}", type.Name, Marshal.SizeOf(type),
                string.Join(" ", type.GetFields().Select(field => field.Name + "@" + Marshal.OffsetOf(type, field.Name))));
        foreach (var method in typeof(Native).GetMethods().Where(method => method.Name.StartsWith("polyloc_")))
            Console.WriteLine("function {0} {1} {2}", method.Name, Kind(method.ReturnType),
                string.Join(" ", method.GetParameters().Select(parameter => Kind(parameter.ParameterType))));
        foreach (FieldInfo constant in typeof(Native).GetFields())
            Console.WriteLine("constant {0} {1}", constant.Name, constant.GetRawConstantValue());
        foreach (Location location in Enum.GetValues(typeof(Location)))
            Console.WriteLine("constant POLYLOC_{0} {1}", location.ToString().ToUpperInvariant(), (int)location);
    }

    static void Main(string[] arguments)
    {
        if (arguments.Contains("declarations")) { PrintDeclarations(); return; }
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
