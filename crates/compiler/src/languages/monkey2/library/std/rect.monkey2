Namespace std.geom

Alias Recti:Rect<Int>
Alias Rectf:Rect<Float>

' A rectangle from `min` to just before `max`.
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
	Method New( x0:T,y0:T,max:Vec2<T> )
		min=New Vec2<T>( x0,y0 );Self.max=max
	End

	Method New( min:Vec2<T>,x1:T,y1:T )
		Self.min=min;max=New Vec2<T>( x1,y1 )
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
	Setter( value:Vec2<T> )
		min=value
	End
	Property Size:Vec2<T>()
		Return max-min
	Setter( value:Vec2<T> )
		max=min+value
	End
	Property TopLeft:Vec2<T>()
		Return min
	Setter( value:Vec2<T> )
		min=value
	End

	Property TopRight:Vec2<T>()
		Return New Vec2<T>( max.x,min.y )
	Setter( value:Vec2<T> )
		max.x=value.x;min.y=value.y
	End

	Property BottomLeft:Vec2<T>()
		Return New Vec2<T>( min.x,max.y )
	Setter( value:Vec2<T> )
		min.x=value.x;max.y=value.y
	End

	Property BottomRight:Vec2<T>()
		Return max
	Setter( value:Vec2<T> )
		max=value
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
	Method ToString:String()
		Return Self
	End

	Operator+:Rect( r:Rect )
		Return New Rect( min+r.min,max+r.max )
	End

	Operator-:Rect( r:Rect )
		Return New Rect( min-r.min,max-r.max )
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
	' The part that both cover.
	Operator&:Rect( r:Rect )
		Return New Rect( Max( min.x,r.min.x ),Max( min.y,r.min.y ),Min( max.x,r.max.x ),Min( max.y,r.max.y ) )
	End
	' The least rectangle that covers both.
	Operator|:Rect( r:Rect )
		Return New Rect( Min( min.x,r.min.x ),Min( min.y,r.min.y ),Max( max.x,r.max.x ),Max( max.y,r.max.y ) )
	End
	' A rectangle of the same size, in the middle of `frame`.
	Method Centered:Rect( frame:Rect )
		Local corner:=New Vec2<T>( (frame.Width-Width)/2,(frame.Height-Height)/2 )+frame.min
		Return New Rect( corner,corner+Size )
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
