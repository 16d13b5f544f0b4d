// Generated from polyloc.h by generate.py. Do not edit.
using System;
using System.Runtime.InteropServices;

#pragma warning disable 169, 649

namespace Polyloc
{
    public enum Location : byte
    {
        Outside = 0,
        Inside = 1,
        Boundary = 2,
    }

    public enum StatusCode : uint
    {
        Ok = 0,
        InvalidArgument = 1,
        InvalidGeometry = 2,
        Limit = 3,
        OutOfMemory = 4,
        Internal = 5,
        InvalidData = 6,
    }

    public enum ElementKind : uint
    {
        None = 0,
        Vertex = 1,
        Edge = 2,
        Face = 3,
        Ring = 4,
        Command = 5,
        Offset = 6,
    }

    public enum FillRule : uint
    {
        EvenOdd = 0,
        NonZero = 1,
    }

    public enum Method : uint
    {
        Auto = 0,
        Hierarchy = 1,
        Slabs = 2,
        Chains = 3,
        Trapezoids = 4,
        Scan = 5,
        Convex = 6,
        Star = 7,
    }

    [Flags]
    public enum BuildFlags : uint
    {
        None = 0,
        Portable = 1,
        SimplePolygon = 2,
        IndexClosest = 4,
        IndexRays = 8,
        IndexAllFaces = 16,
        Borrow = 32,
        Trusted = 64,
        IndexCasts = 128,
        HideSingular = 256,
        IndexSmall = 512,
    }

    public enum ScalarType : uint
    {
        F64 = 0,
        F32 = 1,
        I32 = 2,
    }

    public enum IndexType : uint
    {
        Absent = 0,
        U16 = 1,
        U32 = 2,
        U64 = 3,
        I32 = 4,
        I64 = 5,
    }

    public enum FeatureKind : uint
    {
        None = 0,
        Face = 1,
        Edge = 2,
        Vertex = 3,
    }

    [Flags]
    public enum CellFlags : uint
    {
        None = 0,
        OpenStart = 1,
        OpenEnd = 2,
    }

    [Flags]
    public enum ClosestFlags : uint
    {
        None = 0,
        F32 = 1,
    }

    public enum PathVerb : byte
    {
        Move = 0,
        Line = 1,
        Quadratic = 2,
        Cubic = 3,
        Arc = 4,
        Close = 5,
        Conic = 6,
        Bulge = 7,
    }

    public enum StrokeCap : uint
    {
        Butt = 0,
        Round = 1,
        Square = 2,
    }

    public enum StrokeJoin : uint
    {
        Miter = 0,
        Round = 1,
        Bevel = 2,
    }

    public enum SelectMode : uint
    {
        Touching = 0,
        Enclosed = 1,
    }

    public enum SavedKind : uint
    {
        Polygon = 1,
        Mesh = 2,
        Hull = 3,
        Polyhedron = 4,
        Sites = 5,
        Range = 6,
        Segments = 7,
        Surface = 8,
        Diagram = 9,
    }

    public static class Limits
    {
        public const int MaxCount = 268435456;
        public const int MaxCorners = 1073741824;
        public const int MaxCrossings = 4194304;
        public const int MaxCurveSegments = 1048576;
        public const int MaxPathSegments = 16777216;
        public const int MaxSvgBytes = 268435456;
        public const int MaxDashes = 1048576;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_error
    {
        public double x;
        public double y;
        public StatusCode status;
        public ElementKind element_kind;
        public int element0, element1, element2;
        [StructLayout(LayoutKind.Sequential, Size = 220)] public struct Text { byte first; }
        public Text message;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_points
    {
        public IntPtr x;
        public IntPtr y;
        public IntPtr z;
        public UIntPtr count;
        public UIntPtr stride;
        public ScalarType type;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_indices
    {
        public IntPtr data;
        public UIntPtr count;
        public UIntPtr stride;
        public IndexType type;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Options
    {
        /// <summary>The caller's sizeof(polyloc_options). Fields past it take their defaults, and
        /// bytes that this library does not know must be 0. A size of 0 means the 24 bytes up to
        /// and including max_bytes.</summary>
        internal int Size;
        /// <summary>POLYLOC_AUTO or another method. One that the handle lacks is
        /// POLYLOC_INVALID_ARGUMENT.</summary>
        public Method Method;
        /// <summary>POLYLOC_EVEN_ODD or POLYLOC_NON_ZERO.</summary>
        public FillRule FillRule;
        /// <summary>POLYLOC_FLAG_ bits. A handle ignores those it has no use for; unknown bits are
        /// refused.</summary>
        public BuildFlags Flags;
        /// <summary>The most memory that the build may hold at once; more is POLYLOC_LIMIT. 0: no
        /// cap.</summary>
        public ulong MaxBytes;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Stats
    {
        /// <summary>The caller's sizeof(polyloc_stats). Nothing past it is written.</summary>
        internal int Size;
        /// <summary>The method asked for.</summary>
        public Method Method;
        /// <summary>The most levels that a query descends; 0 for POLYLOC_SCAN.</summary>
        public int Levels;
        /// <summary>The cells, triangles or nodes of the search structure; 0 for
        /// POLYLOC_SCAN.</summary>
        public int Nodes;
        /// <summary>The same as the handle's memory call.</summary>
        public ulong Bytes;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_faces
    {
        public polyloc_indices indices;
        public polyloc_indices ring_sizes;
        public polyloc_indices ring_faces;
        public int ring_size;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Raster
    {
        /// <summary>The x of the first column's centres.</summary>
        public double X;
        /// <summary>The y of the first row's centres.</summary>
        public double Y;
        /// <summary>From one column to the next. May be negative.</summary>
        public double StepX;
        /// <summary>From one row to the next. Negative for an image whose first row is at the
        /// top.</summary>
        public double StepY;
        /// <summary>The pixels in a row.</summary>
        public int Width;
        /// <summary>The rows.</summary>
        public int Height;
        /// <summary>The results, not bytes, from the start of one row to the next; 0 means
        /// width.</summary>
        public UIntPtr RowStride;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Feature
    {
        /// <summary>A POLYLOC_FEATURE_ constant.</summary>
        public FeatureKind Kind;
        /// <summary>That face, or POLYLOC_NONE.</summary>
        public int Face;
        /// <summary>The lowest-numbered of its edges through the point, or POLYLOC_NONE.</summary>
        public int Edge;
        /// <summary>The lowest index among its vertices at the point, or POLYLOC_NONE.</summary>
        public int Vertex;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Weights
    {
        /// <summary>Each is within 1e-12 of the truth, not negative, and 0 exactly on the opposite
        /// edge. They add up to 1 within rounding.</summary>
        public double Weight0, Weight1, Weight2;
        /// <summary>The index of the vertex that each weighs.</summary>
        public int Vertex0, Vertex1, Vertex2;
        /// <summary>The face that polyloc_mesh_locate gives.</summary>
        public int Face;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct CornerWeight
    {
        /// <summary>The corner's share.</summary>
        public double Weight;
        /// <summary>The index of the vertex there.</summary>
        public int Vertex;
        /// <summary>The number of the edge that starts there.</summary>
        public int Edge;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_edges
    {
        public polyloc_indices indices;
        public polyloc_indices left_faces;
        public polyloc_indices right_faces;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Corner
    {
        /// <summary>The index of the vertex there.</summary>
        public int Vertex;
        /// <summary>The number of the edge that starts there.</summary>
        public int Edge;
        /// <summary>Which of the face's rings it is in, from 0.</summary>
        public int Ring;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct HierarchyTriangle
    {
        /// <summary>With y, the corners, anticlockwise. Below the last level, corner 0 is the
        /// vertex whose removal ends the triangle.</summary>
        public double X0, X1, X2;
        public double Y0, Y1, Y2;
        /// <summary>Bit i is set if corner i is at infinity. Its x and y are then a direction: (-1,
        /// 0), (0, -1) or (0, 1). A side from a vertex to such a corner is the ray in that
        /// direction.</summary>
        public int FarCorners;
        /// <summary>The face that a triangle of level 0 lies in, or POLYLOC_NONE. POLYLOC_NONE for
        /// any other.</summary>
        public int Face;
        /// <summary>The triangle is part of every level from first_level to last_level.</summary>
        public int FirstLevel;
        public int LastLevel;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Swept
    {
        /// <summary>What polyloc_mesh_locate would give.</summary>
        public int Face;
        /// <summary>The lowest-numbered edge through the point, or POLYLOC_NONE.</summary>
        public int Edge;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct CellEdge
    {
        /// <summary>The x of its start.</summary>
        public double X0;
        /// <summary>The y of its start.</summary>
        public double Y0;
        /// <summary>The x of its end.</summary>
        public double X1;
        /// <summary>The y of its end.</summary>
        public double Y1;
        /// <summary>The x of the way that it runs, not normalised.</summary>
        public double Dx;
        /// <summary>The y of that way.</summary>
        public double Dy;
        /// <summary>The lowest index among the sites across it.</summary>
        public int Neighbour;
        /// <summary>POLYLOC_CELL_ bits.</summary>
        public CellFlags Flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Closest
    {
        /// <summary>The x of a representable point close to the true nearest one. A polygon or a
        /// mesh contains it: it is the query itself when that is contained, and otherwise within a
        /// few ulps of the nearest edge. On a sliver thinner than an ulp it may be as far along as
        /// that edge's end.</summary>
        public double X;
        /// <summary>Its y.</summary>
        public double Y;
        /// <summary>The distance to the true nearest point; 0 only if that is the query.</summary>
        public double Distance;
        /// <summary>polyloc_mesh_locate at (x, y); 0 for a polygon; POLYLOC_NONE for
        /// segments.</summary>
        public int Face;
        /// <summary>The lowest-numbered of the nearest edges or segments; POLYLOC_NONE if a polygon
        /// or a mesh contains the query.</summary>
        public int Edge;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Cast
    {
        /// <summary>The point's x. It is exact at a vertex or at an end of the cast. Elsewhere it
        /// is rounded, and so may be a little to either side of the edge.</summary>
        public double X;
        /// <summary>Its y.</summary>
        public double Y;
        /// <summary>How far along the cast it is, from 0 to 1, to within 1e-12. It is 0 only at the
        /// start.</summary>
        public double T;
        /// <summary>The x of the edge's unit normal, on the side of the start. From the edge's own
        /// line it opposes the cast, and along that line or at an edge of no length it points
        /// straight back. A cast of no length gets the normal to the edge's left, or (1, 0) if
        /// neither has a length.</summary>
        public double NormalX;
        /// <summary>Its y.</summary>
        public double NormalY;
        /// <summary>The lowest-numbered face that has that edge; 0 for a polygon; POLYLOC_NONE for
        /// segments.</summary>
        public int Face;
        /// <summary>The lowest-numbered of the edges or segments through the point.</summary>
        public int Edge;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct SurfacePoint
    {
        /// <summary>The face lies exactly over or under (x, y).</summary>
        public double X;
        /// <summary>See x.</summary>
        public double Y;
        /// <summary>The face's height there, rounded. It is exact on a level face.</summary>
        public double Z;
        /// <summary>Not negative. Each call says what it measures.</summary>
        public double Distance;
        /// <summary>The point as a mix of the vertices. They are not negative, and add up to 1
        /// within rounding.</summary>
        public double Weight0, Weight1, Weight2;
        /// <summary>The vertices of the triangle, in the face, that holds the point.</summary>
        public int Vertex0, Vertex1, Vertex2;
        /// <summary>The face's number.</summary>
        public int Face;
        /// <summary>The edge of the face that stopped a walk or is the nearest wall, numbered as in
        /// a mesh. Otherwise POLYLOC_NONE.</summary>
        public int Edge;
        /// <summary>0.</summary>
        internal int Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_path
    {
        public IntPtr verbs;
        public UIntPtr verb_count;
        public IntPtr values;
        public UIntPtr value_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct polyloc_stroke
    {
        internal int size;
        public StrokeCap cap;
        public StrokeJoin join;
        internal int reserved;
        public double width;
        public double miter_limit;
        public double dash_offset;
        public IntPtr dashes;
        public UIntPtr dash_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Affine
    {
        /// <summary>The x of the image of the shape's x axis.</summary>
        public double Xx;
        /// <summary>The y of that image.</summary>
        public double Yx;
        /// <summary>The x of the image of the shape's y axis.</summary>
        public double Xy;
        /// <summary>The y of that image.</summary>
        public double Yy;
        /// <summary>The x of the image of the shape's origin.</summary>
        public double X;
        /// <summary>The y of that image.</summary>
        public double Y;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Item
    {
        /// <summary>From the shape to the scene.</summary>
        public Affine Transform;
        /// <summary>How far from its edges it is still hit, in the scene's units.</summary>
        public double HalfWidth;
        /// <summary>The caller's id, which comes back with each hit.</summary>
        public ulong User;
        /// <summary>Greater is nearer the front. Of equals, the later inserted is in
        /// front.</summary>
        public int Z;
        /// <summary>A query sees the item if its mask shares a bit with this.</summary>
        public uint Layers;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct Hit
    {
        /// <summary>Its id in the scene, which is never 0.</summary>
        public ulong Item;
        /// <summary>The caller's id for it.</summary>
        public ulong User;
    }

    [StructLayout(LayoutKind.Sequential)]
    public partial struct SavedInfo
    {
        /// <summary>Its size, which is a multiple of 64. This is the size to give to the open
        /// call.</summary>
        public ulong Bytes;
        /// <summary>A POLYLOC_KIND_ constant.</summary>
        public SavedKind Kind;
        /// <summary>1 if another release saved an index in a form that this one cannot use, and
        /// otherwise 0. The open call then builds that index from the geometry, which takes as long
        /// as creating it did.</summary>
        public int NeedsRebuild;
    }
}
