Namespace std.collections

Alias IntStack:Stack<Int>
Alias FloatStack:Stack<Float>
Alias StringStack:Stack<String>

Function _SwapIfLess<T>:Bool( items:T[],later:Int,earlier:Int,compare:Int( T,T ) )
	Local item:=items[later]
	If compare( item,items[earlier] )>=0 Return False
	items[later]=items[earlier]
	items[earlier]=item
	Return True
End

' Programs print the order of equal items, so each step here is the one that mx2cc's library takes.
Function _Quicksort<T>( items:T[],first:Int,last:Int,compare:Int( T,T ) )
	While last-first>1
		Local middle:=first+(last-first)/2
		_SwapIfLess( items,middle,first,compare )
		If _SwapIfLess( items,last,middle,compare ) _SwapIfLess( items,middle,first,compare )
		Local pivot:=items[middle],up:=first+1,down:=last-1
		While up<=down
			While up<last And compare( items[up],pivot )<0
				up+=1
			End
			While down>first And compare( pivot,items[down] )<0
				down-=1
			End
			If up>down Exit
			Local item:=items[up]
			items[up]=items[down]
			items[down]=item
			up+=1;down-=1
		End
		_Quicksort( items,first,down,compare )
		first=up
	End
	If first<last _SwapIfLess( items,last,first,compare )
End

' An array that grows. `For Local x:=Eachin stack` visits the items.
Class Stack<T> Implements IContainer<T>
	Field _items:T[],_length:Int

	' Visits the items, and can erase or insert on the way.
	Struct Iterator
		Field _stack:Stack,_index:Int
		Property AtEnd:Bool()
			Return _index>=_stack._length
		End
		Property Current:T()
			Return _stack[_index]
		Setter( value:T )
			_stack[_index]=value
		End
		Method Bump()
			_index+=1
		End
		Method Erase()
			_stack.Erase( _Within( _index,_stack._length ) )
		End
		Method Insert( value:T )
			_stack.Insert( _index,value )
		End
	End

	Struct BackwardsIterator
		Field _stack:Stack,_index:Int
		Property AtEnd:Bool()
			Return _index<0
		End
		Property Current:T()
			Return _stack[_index]
		Setter( value:T )
			_stack[_index]=value
		End
		Method Bump()
			_index-=1
		End
		Method Erase()
			_stack.Erase( _Within( _index,_stack._length ) )
			_index-=1
		End
		Method Insert( value:T )
			_index+=1
			_stack.Insert( _index,value )
		End
	End

	Method New()
		_items=New T[10]
	End
	Method New( length:Int )
		If length<0 _Fail( "a stack's length cannot be negative" )
		_items=New T[length]
		_length=length
	End
	Method New( values:T[] )
		AddAll( values )
	End
	Method New( values:Stack<T> )
		AddAll( values )
	End
	Method New( values:List<T> )
		AddAll( values )
	End
	Method New( values:Deque<T> )
		AddAll( values )
	End
	' Adds the items of an array or a container at the end.
	Method AddAll<C>( values:C ) Where C<>T[] And Not (C Implements IContainer<T>)
		AddAll( values.ToArray() )
	End

	Method AddAll<C>( values:C ) Where C Implements IContainer<T>
		' A stack that is added to itself grows meanwhile.
		If _IsSame( values,Self )
			AddAll( ToArray() )
			Return
		End
		For Local value:=Eachin values
			Add( value )
		Next
	End

	Method Append<C>( values:C )
		AddAll( values )
	End
	Method AddAll( values:T[] )
		Reserve( _length+values.Length )
		For Local value:=Eachin values
			Add( value )
		Next
	End
	Method All:Iterator()
		Local start:Iterator
		start._stack=Self
		Return start
	End
	' For `Eachin`, from the last item to the first.
	Method Backwards:BackwardsIterator()
		Local start:BackwardsIterator
		start._stack=Self
		start._index=_length-1
		Return start
	End
	Property Empty:Bool()
		Return _length=0
	End
	Property Length:Int()
		Return _length
	End
	' The array that holds the items, which may be longer.
	Property Data:T[]()
		Return _items
	End

	Property Capacity:Int()
		Return _items.Length
	End

	' Gives up the spare capacity.
	Method Compact()
		_items=ToArray()
	End

	' The last item.
	Property Top:T()
		If _length=0 _Fail( "the stack is empty" )
		Return _items[_length-1]
	End
	Operator[]:T( index:Int )
		Return _items[_Within( index,_length )]
	End
	Operator[]=( index:Int,value:T )
		_items[_Within( index,_length )]=value
	End
	Method Get:T( index:Int )
		Return Self[index]
	End
	Method Set( index:Int,value:T )
		Self[index]=value
	End
	' Makes room for this many items.
	Method Reserve( capacity:Int )
		If capacity>_items.Length _items=_items.Resize( Max( capacity,_length*2 ) )
	End
	' What lies beyond the length is always Null.

	' Sets the length. New items are Null.
	Method Resize( length:Int )
		If length<0 _Fail( "a stack's length cannot be negative" )
		Reserve( length )
		For Local i:=length Until _length
			_items[i]=Null
		Next
		_length=length
	End
	Method Clear()
		Resize( 0 )
	End
	' Adds an item at the end, as `Push` does.
	Method Add( value:T )
		If _length=_items.Length Reserve( _length+1 )
		_items[_length]=value
		_length+=1
	End
	Method Push( value:T )
		Add( value )
	End
	' Removes the last item and gives it.
	Method Pop:T()
		Local value:=Top
		_length-=1
		_items[_length]=Null
		Return value
	End
	' Puts an item before `index`.
	Method Insert( index:Int,value:T )
		_Within( index,_length+1 )
		Reserve( _length+1 )
		_items.CopyTo( _items,index,index+1,_length-index )
		_items[index]=value
		_length+=1
	End
	' Removes an item; the later ones move down.
	Method Erase( index:Int )
		Erase( index,index=_length ? index Else index+1 )
	End
	Method Erase( from:Int,upTo:Int )
		_Within( from,_Within( upTo,_length+1 )+1 )
		_items.CopyTo( _items,upTo,from,_length-upTo )
		Resize( _length-(upTo-from) )
	End
	Method Swap( first:Int,second:Int )
		Local value:=Self[first]
		Self[first]=Self[second]
		Self[second]=value
	End
	Method Swap( other:Stack )
		Local items:=_items,length:=_length
		_items=other._items;_length=other._length
		other._items=items;other._length=length
	End

	Method ToArray:T[]()
		Return _items.Slice( 0,_length )
	End
	' A copy of the items from `from` to just before `upTo`.
	Method Slice:Stack( from:Int,upTo:Int=$7FFFFFFF )
		from=_Bound( from,0,_length )
		Return New Stack( _items.Slice( from,_Bound( upTo,from,_length ) ) )
	End
	' The first index of a value, or -1.
	Method FindIndex:Int( value:T,start:Int=0 )
		For Local i:=_Within( start,_length+1 ) Until _length
			If _items[i]=value Return i
		Next
		Return -1
	End
	Method FindLastIndex:Int( value:T,start:Int=0 )
		_Within( start,_length+1 )
		For Local i:=_length-1 To start Step -1
			If _items[i]=value Return i
		Next
		Return -1
	End
	Method Contains:Bool( value:T )
		Return FindIndex( value )>=0
	End
	Method _EraseFound:Bool( index:Int )
		If index>=0 Erase( index )
		Return index>=0
	End
	' Removes the first item that equals the value. Gives whether there was one.
	Method Remove:Bool( value:T,start:Int=0 )
		Return _EraseFound( FindIndex( value,start ) )
	End
	Method RemoveLast:Bool( value:T,start:Int=0 )
		Return _EraseFound( FindLastIndex( value,start ) )
	End
	' Removes every item that equals the value. Gives how many.
	Method RemoveEach:Int( value:T )
		Return RemoveIf( Lambda:Bool( item:T )
			Return item=value
		End )
	End
	' Removes every item that passes the test. Gives how many.
	Method RemoveIf:Int( test:Bool( T ) )
		Local kept:=0
		For Local item:=Eachin Self
			If test( item ) Continue
			_items[kept]=item
			kept+=1
		Next
		Local removed:=_length-kept
		Resize( kept )
		Return removed
	End
	Method Sort( ascending:Int=True )
		Sort( ascending ? _Ascending<T> Else _Descending<T> )
	End
	' `compare` gives a negative number, zero or a positive one, as `<=>` does.
	Method Sort( compare:Int( T,T ) )
		Sort( compare,0,_length-1 )
	End

	' Sorts the items from `first` to `last`, both included. Equal items may change places.
	Method Sort( compare:Int( T,T ),first:Int,last:Int )
		If first<last _Quicksort( _items,_Within( first,_length ),_Within( last,_length ),compare )
	End
	Method Join:String( separator:String="" ) Where T=String
		Return separator.Join( ToArray() )
	End
End

