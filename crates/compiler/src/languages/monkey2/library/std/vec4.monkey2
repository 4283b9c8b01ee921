Namespace std.geom

Alias Vec4f:Vec4<Float>

' A vector of four numbers. Its operators work on each component.
Struct Vec4<T>
	Field x:T,y:T,z:T,w:T

	Method New()
	End

	Method New( all:T )
		x=all;y=all;z=all;w=all
	End

	Method New( x:T,y:T,z:T,w:T )
		Self.x=x;Self.y=y;Self.z=z;Self.w=w
	End

	Method New( xy:Vec2<T>,z:T,w:T )
		XY=xy;Self.z=z;Self.w=w
	End

	Method New( x:T,yz:Vec2<T>,w:T )
		Self.x=x;y=yz.x;z=yz.y;Self.w=w
	End

	Method New( x:T,y:T,zw:Vec2<T> )
		Self.x=x;Self.y=y;z=zw.x;w=zw.y
	End

	Method New( xyz:Vec3<T>,w:T )
		XYZ=xyz;Self.w=w
	End

	Method New( x:T,yzw:Vec3<T> )
		Self.x=x;y=yzw.x;z=yzw.y;w=yzw.z
	End

	Property X:T()
		Return x
	Setter( value:T )
		x=value
	End

	Property Y:T()
		Return y
	Setter( value:T )
		y=value
	End

	Property Z:T()
		Return z
	Setter( value:T )
		z=value
	End

	Property W:T()
		Return w
	Setter( value:T )
		w=value
	End

	Property XY:Vec2<T>()
		Return New Vec2<T>( x,y )
	Setter( value:Vec2<T> )
		x=value.x;y=value.y
	End

	Property XYZ:Vec3<T>()
		Return New Vec3<T>( x,y,z )
	Setter( value:Vec3<T> )
		x=value.x;y=value.y;z=value.z
	End

	Operator To<C>:Vec4<C>()
		Return New Vec4<C>( x,y,z,w )
	End

	Operator To:String()
		Return "Vec4("+x+","+y+","+z+","+w+")"
	End

	Method ToString:String()
		Return Self
	End

	Operator-:Vec4()
		Return New Vec4( -x,-y,-z,-w )
	End

	Operator+:Vec4( v:Vec4 )
		Return New Vec4( x+v.x,y+v.y,z+v.z,w+v.w )
	End

	Operator+:Vec4( s:T )
		Return New Vec4( x+s,y+s,z+s,w+s )
	End

	Operator-:Vec4( v:Vec4 )
		Return New Vec4( x-v.x,y-v.y,z-v.z,w-v.w )
	End

	Operator-:Vec4( s:T )
		Return New Vec4( x-s,y-s,z-s,w-s )
	End

	Operator*:Vec4( v:Vec4 )
		Return New Vec4( x*v.x,y*v.y,z*v.z,w*v.w )
	End

	Operator*:Vec4( s:Double )
		Return New Vec4( x*s,y*s,z*s,w*s )
	End

	Operator/:Vec4( v:Vec4 )
		Return New Vec4( x/v.x,y/v.y,z/v.z,w/v.w )
	End

	Operator/:Vec4( s:Double )
		Return New Vec4( x/s,y/s,z/s,w/s )
	End

	Method Dot:Double( v:Vec4 )
		Return x*v.x+y*v.y+z*v.z+w*v.w
	End

	Property Length:Double()
		Return Sqrt( Dot( Self ) )
	End

	Method Normalize:Vec4()
		Return Self/Length
	End

	Method Blend:Vec4( v:Vec4,alpha:Double )
		Return New Vec4( (v.x-x)*alpha+x,(v.y-y)*alpha+y,(v.z-z)*alpha+z,(v.w-w)*alpha+w )
	End
End
