Namespace std.collections

Alias IntDeque:Deque<Int>
Alias FloatDeque:Deque<Float>
Alias StringDeque:Deque<String>

' A ring buffer whose capacity is a power of two.

' A queue that is quick at both ends.
Class Deque<T> Implements IContainer<T>
	Field _items:=New T[8],_start:Int,_length:Int

	Struct Iterator Implements IIterator<T>
		Field _deque:Deque,_index:Int
		Property AtEnd:Bool()
			Return _index>=_deque._length
		End
		Property Current:T()
			Return _deque[_index]
		Setter( value:T )
			_deque[_index]=value
		End
		Method Bump()
			_index+=1
		End

		Method Erase()
			For Local i:=_Within( _index,_deque._length )+1 Until _deque._length
				_deque[i-1]=_deque[i]
			Next
			_deque.RemoveLast()
		End

		Method Insert( value:T )
			_deque.AddLast( value )
			For Local i:=_deque._length-1 Until _index Step -1
				_deque[i]=_deque[i-1]
			Next
			Current=value
		End
	End

	Method New()
	End
	Method New( length:Int )
		If length<0 _Fail( "a deque's length cannot be negative" )
		While _length<length
			AddLast( Null )
		End
	End
	Method All:Iterator()
		Local start:Iterator
		start._deque=Self
		Return start
	End
	Property Empty:Bool()
		Return _length=0
	End
	Property Length:Int()
		Return _length
	End
	Property Capacity:Int()
		Return _items.Length
	End

	' The array that holds the items, with the first at its start.
	Property Data:T[]()
		If _start _MoveTo( _items.Length )
		Return _items
	End

	Method Reserve( capacity:Int )
		While _items.Length<capacity
			_MoveTo( _items.Length*2 )
		End
	End

	Method _MoveTo( capacity:Int )
		_items=ToArray().Resize( capacity )
		_start=0
	End

	Method Clear()
		_items=New T[8]
		_start=0
		_length=0
	End
	Method _Slot:Int( index:Int )
		Return (_start+_Within( index,_length )) & (_items.Length-1)
	End
	Operator[]:T( index:Int )
		Return _items[_Slot( index )]
	End
	Operator[]=( index:Int,value:T )
		_items[_Slot( index )]=value
	End
	Method Get:T( index:Int )
		Return Self[index]
	End
	Method Set( index:Int,value:T )
		Self[index]=value
	End
	Method First:T()
		Return Self[0]
	End
	Method Last:T()
		Return Self[Max( _length-1,0 )]
	End
	Method ToArray:T[]()
		Local items:=New T[_length]
		For Local i:=0 Until _length
			items[i]=Self[i]
		Next
		Return items
	End
	Method _Grow()
		If _length=_items.Length _MoveTo( _length*2 )
		_length+=1
	End
	Method AddFirst( value:T )
		_Grow()
		_start=(_start-1) & (_items.Length-1)
		_items[_start]=value
	End
	Method AddLast( value:T )
		_Grow()
		Self[_length-1]=value
	End
	Method RemoveFirst:T()
		Local value:=First()
		_items[_start]=Null
		_start=(_start+1) & (_items.Length-1)
		_length-=1
		Return value
	End
	Method RemoveLast:T()
		Local value:=Last()
		Self[_length-1]=Null
		_length-=1
		Return value
	End
	Method PushFirst( value:T )
		AddFirst( value )
	End
	Method PopFirst:T()
		Return RemoveFirst()
	End
	Method PushLast( value:T )
		AddLast( value )
	End
	Method PopLast:T()
		Return RemoveLast()
	End
End

