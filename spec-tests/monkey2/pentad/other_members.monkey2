#Import "<std>"
Using std..
Function Main()
	Local d:=New IntDeque
	d.AddLast( 2 );d.AddFirst( 1 );d.AddLast( 4 )
	Local walk:=d.All()
	walk.Erase();walk.Bump();walk.Insert( 3 )
	d.Reserve( 20 )
	Print d.Data[0]+" "+d[1]+" "+d.Last()+" "+(d.Capacity>=20)
	Local l:=New IntList,s:=New IntStack
	l.AddAll( d );l.AddAll( l );s.AddAll( l );s.Append( s )
	l.LastNode().InsertAfter( l.FirstNode() )
	New IntList.Node( 9,l.FirstNode() )
	Print s.Length+" "+l.First+" "+l.ToArray()[2]+" "+s.RemoveLast( 2,10 )
	s.Sort( Lambda:Int( x:Int,y:Int )
		Return -1
	End )
	Local m:=New IntMap<Int>
	Print m.All().Valid+" "+m.Keys.All().Valid+" "+m.Values.All().Valid

	Local v:=New Vec4f( New Vec3f( 1,New Vec2f( 2,2 ) ),4 )
	Print v.Length+" "+(-v+v*v/2-1)+" "+v.Blend( New Vec4f( 0 ),.5 ).XY+" "+v.Normalize().W
	Print ""+New Vec4f( v.XY,3,4 )+" "+New Vec4f( 0,v.XY,4 )+" "+New Vec4f( 0,0,v.XY )+" "+New Vec4f( 0,v.XYZ )
	Local r:=New Recti( New Vec2i( 0 ),4,4 )
	r.TopRight=New Vec2i( 5,1 );r.BottomLeft=New Vec2i( 2,6 )
	Print r-New Recti( 1,1,1,1 )
	Print ""+Color.FromABGR( (Color.Red+Color.Blue-Color.Black).ToABGR() )+" "+Color.FromBGRA( Color.Green.ToBGRA() )
	Print ""+Cast<Vec4f>( Color.FromRGBA( $FF000000 )/2 )+" "+Color.Rnd().A+" "+New Color( v ).ToString()
	SeedRnd( 7 )
	Local first:=Rnd()
	SeedRnd( 7 )
	Print first=Rnd()
End
