Namespace std.geom

Alias Vec2i:Vec2<Int>
Alias Vec2f:Vec2<Float>
Alias Vec3f:Vec3<Float>
Alias Recti:Rect<Int>
Alias Rectf:Rect<Float>

Struct Vec2<T>
	Field x:T,y:T

	Method New()
	End
	Method New( all:T )
		x=all;y=all
	End
	Method New( x:T,y:T )
		Self.x=x;Self.y=y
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
	Operator To<C>:Vec2<C>()
		Return New Vec2<C>( x,y )
	End
	Operator To:String()
		Return "Vec2("+x+","+y+")"
	End
	Operator-:Vec2()
		Return New Vec2( -x,-y )
	End
	Operator+:Vec2( v:Vec2 )
		Return New Vec2( x+v.x,y+v.y )
	End
	Operator+:Vec2( s:T )
		Return New Vec2( x+s,y+s )
	End
	Operator-:Vec2( v:Vec2 )
		Return New Vec2( x-v.x,y-v.y )
	End
	Operator-:Vec2( s:T )
		Return New Vec2( x-s,y-s )
	End
	Operator*:Vec2( v:Vec2 )
		Return New Vec2( x*v.x,y*v.y )
	End
	Operator*:Vec2( s:Double )
		Return New Vec2( x*s,y*s )
	End
	Operator/:Vec2( v:Vec2 )
		Return New Vec2( x/v.x,y/v.y )
	End
	Operator/:Vec2( s:Double )
		Return New Vec2( x/s,y/s )
	End
	Method Dot:T( v:Vec2 )
		Return x*v.x+y*v.y
	End
	Property Length:Double()
		Return Sqrt( x*x+y*y )
	End
	Method Distance:Double( v:Vec2 )
		Return (v-Self).Length
	End
	Method Normalize:Vec2()
		Return Self/Length
	End
	Method Blend:Vec2( v:Vec2,alpha:Double )
		Return New Vec2( (v.x-x)*alpha+x,(v.y-y)*alpha+y )
	End
	Property Normal:Vec2()
		Return New Vec2( -y,x )
	End
End

Struct Vec3<T>
	Field x:T,y:T,z:T

	Method New()
	End
	Method New( all:T )
		x=all;y=all;z=all
	End
	Method New( x:T,y:T,z:T )
		Self.x=x;Self.y=y;Self.z=z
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
	Operator To<C>:Vec3<C>()
		Return New Vec3<C>( x,y,z )
	End
	Operator To:String()
		Return "Vec3("+x+","+y+","+z+")"
	End
	Operator-:Vec3()
		Return New Vec3( -x,-y,-z )
	End
	Operator+:Vec3( v:Vec3 )
		Return New Vec3( x+v.x,y+v.y,z+v.z )
	End
	Operator+:Vec3( s:T )
		Return New Vec3( x+s,y+s,z+s )
	End
	Operator-:Vec3( v:Vec3 )
		Return New Vec3( x-v.x,y-v.y,z-v.z )
	End
	Operator-:Vec3( s:T )
		Return New Vec3( x-s,y-s,z-s )
	End
	Operator*:Vec3( v:Vec3 )
		Return New Vec3( x*v.x,y*v.y,z*v.z )
	End
	Operator*:Vec3( s:Double )
		Return New Vec3( x*s,y*s,z*s )
	End
	Operator/:Vec3( v:Vec3 )
		Return New Vec3( x/v.x,y/v.y,z/v.z )
	End
	Operator/:Vec3( s:Double )
		Return New Vec3( x/s,y/s,z/s )
	End
	Method Dot:T( v:Vec3 )
		Return x*v.x+y*v.y+z*v.z
	End
	Property Length:Double()
		Return Sqrt( x*x+y*y+z*z )
	End
	Method Distance:Double( v:Vec3 )
		Return (v-Self).Length
	End
	Method Normalize:Vec3()
		Return Self/Length
	End
	Method Blend:Vec3( v:Vec3,alpha:Double )
		Return New Vec3( (v.x-x)*alpha+x,(v.y-y)*alpha+y,(v.z-z)*alpha+z )
	End
	Method Cross:Vec3( v:Vec3 )
		Return New Vec3( y*v.z-z*v.y,z*v.x-x*v.z,x*v.y-y*v.x )
	End
	Property XY:Vec2<T>()
		Return New Vec2<T>( x,y )
	Setter( value:Vec2<T> )
		x=value.x;y=value.y
	End
	Property YZ:Vec2<T>()
		Return New Vec2<T>( y,z )
	Setter( value:Vec2<T> )
		y=value.x;z=value.y
	End
	Property XZ:Vec2<T>()
		Return New Vec2<T>( x,z )
	Setter( value:Vec2<T> )
		x=value.x;z=value.y
	End
End

Struct Rect<T>
	Field min:Vec2<T>,max:Vec2<T>

	Method New()
	End
	Method New( min:Vec2<T>,max:Vec2<T> )
		Self.min=min;Self.max=max
	End
	Method New( x0:T,y0:T,x1:T,y1:T )
		min=New Vec2<T>( x0,y0 );max=New Vec2<T>( x1,y1 )
	End
	Property X:T()
		Return min.x
	Setter( value:T )
		min.x=value
	End
	Property Y:T()
		Return min.y
	Setter( value:T )
		min.y=value
	End
	Property Left:T()
		Return min.x
	Setter( value:T )
		min.x=value
	End
	Property Top:T()
		Return min.y
	Setter( value:T )
		min.y=value
	End
	Property Right:T()
		Return max.x
	Setter( value:T )
		max.x=value
	End
	Property Bottom:T()
		Return max.y
	Setter( value:T )
		max.y=value
	End
	Property Origin:Vec2<T>()
		Return min
	End
	Property Size:Vec2<T>()
		Return max-min
	End
	Property Width:T()
		Return max.x-min.x
	End
	Property Height:T()
		Return max.y-min.y
	End
	Property Center:Vec2<T>()
		Return (min+max)/2
	End
	Property Empty:Bool()
		Return max.x<=min.x Or max.y<=min.y
	End
	Operator To<C>:Rect<C>()
		Return New Rect<C>( min.x,min.y,max.x,max.y )
	End
	Operator To:String()
		Return "Rect("+min.x+","+min.y+","+max.x+","+max.y+")"
	End
	Operator+:Rect( v:Vec2<T> )
		Return New Rect( min+v,max+v )
	End
	Operator-:Rect( v:Vec2<T> )
		Return New Rect( min-v,max-v )
	End
	Operator*:Rect( v:Vec2<T> )
		Return New Rect( min*v,max*v )
	End
	Operator/:Rect( v:Vec2<T> )
		Return New Rect( min/v,max/v )
	End
	Operator&:Rect( r:Rect )
		Return New Rect( Max( min.x,r.min.x ),Max( min.y,r.min.y ),Min( max.x,r.max.x ),Min( max.y,r.max.y ) )
	End
	Operator|:Rect( r:Rect )
		Return New Rect( Min( min.x,r.min.x ),Min( min.y,r.min.y ),Max( max.x,r.max.x ),Max( max.y,r.max.y ) )
	End
	Method Contains:Bool( v:Vec2<T> )
		Return v.x>=min.x And v.x<max.x And v.y>=min.y And v.y<max.y
	End
	Method Contains:Bool( r:Rect )
		Return r.min.x>=min.x And r.max.x<=max.x And r.min.y>=min.y And r.max.y<=max.y
	End
	Method Intersects:Bool( r:Rect )
		Return r.max.x>min.x And r.min.x<max.x And r.max.y>min.y And r.min.y<max.y
	End
End

