using System;

namespace Polyloc
{
    /// <summary>Points, prepared for nearest-site queries.</summary>
    public sealed class Sites : SavableHandle
    {
        Sites() { }
        internal override void Free(IntPtr pointer) { Native.SitesFree(pointer); }
        public override long Memory { get { return Native.SitesMemory(this); } }
        public override long Save(byte[] buffer) { return Native.SitesSave(this, buffer); }

        public static Sites Open(SavedBytes bytes, Options options = default(Options))
        {
            return Native.SitesOpen(bytes, bytes.Size, bytes.Restrict(options));
        }

        public static Sites Create(Points points, Options options = default(Options))
        {
            return Native.SitesCreate(points, options);
        }

        public int Nearest(double x, double y) { return Native.SitesNearest(this, x, y); }

        public void Nearest(Points queries, int[] results)
        {
            Native.SitesNearestBatch(this, queries, Room.For(queries, results));
        }

        /// <summary>k is the length of the results. Returns how many were written.</summary>
        public int KNearest(double x, double y, int[] results)
        {
            return Native.SitesKNearest(this, x, y, results, (long)Room.Of(results));
        }

        /// <summary>The results have k places for each query, and -1 fills those left over.</summary>
        public void KNearest(Points queries, int[] results, int k)
        {
            Native.SitesKNearestBatch(this, queries, Room.For((long)queries.Count * k, results), k);
        }

        public int InDisc(double x, double y, double radius, int[] results)
        {
            return Native.SitesInDisc(this, x, y, radius, results);
        }

        public int Cell(int site, CellEdge[] results) { return Native.SitesCell(this, site, results); }
    }
}
