Namespace std.collections

Alias IntList:List<Int>
Alias FloatList:List<Float>
Alias StringList:List<String>

' A stable merge sort. `spare` starts as a copy of `items`, and the two swap roles at each level.
Function _MergeSort<T>( items:T[],spare:T[],from:Int,upTo:Int,compare:Int( T,T ) )
	If upTo-from<2 Return
	Local middle:=from+(upTo-from)/2
	_MergeSort( spare,items,from,middle,compare )
	_MergeSort( spare,items,middle,upTo,compare )
	Local left:=from,right:=middle
	For Local i:=from Until upTo
		If right=upTo Or (left<middle And compare( spare[left],spare[right] )<=0)
			items[i]=spare[left]
			left+=1
		Else
			items[i]=spare[right]
			right+=1
		End
	Next
End

' A doubly linked list.
Class List<T> Implements IContainer<T>
	Field _head:=New Node

	' The nodes form a ring through the head. One that is removed keeps its links, so that a walk
	' can go on from it.

	' Holds one item.
	Class Node
		Field _succ:Node=Self,_pred:Node=Self,_value:T
		Method New()
		End

		Method New( value:T )
			_value=value
		End

		Method New( value:T,succ:Node )
			_value=value
			InsertBefore( succ )
		End

		Property Value:T()
			Return _value
		Setter( value:T )
			_value=value
		End
		' The next node.
		Property Succ:Node()
			Return _succ
		End
		' The previous node.
		Property Pred:Node()
			Return _pred
		End
		Method Remove()
			If _succ._pred<>Self Return
			_succ._pred=_pred
			_pred._succ=_succ
		End
		Method InsertBefore( node:Node )
			Remove()
			_succ=node
			_pred=node._pred
			_pred._succ=Self
			node._pred=Self
		End

		Method InsertAfter( node:Node )
			Remove()
			InsertBefore( node._succ )
		End

		Method _InsertBefore:Node( value:T )
			Local node:=New Node
			node._value=value
			node._succ=Self
			node._pred=_pred
			_pred._succ=node
			_pred=node
			Return node
		End
	End

	' Visits the items, and can erase or insert on the way.
	Struct Iterator
		Field _head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End
		Method _Item:Node()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node
		End
		Property Current:T()
			Return _Item()._value
		Setter( value:T )
			_Item()._value=value
		End
		Method Bump()
			_node=_Item()._succ
		End
		Method Erase()
			_Item().Remove()
			_node=_node._succ
		End
		Method Insert( value:T )
			_node=_node._InsertBefore( value )
		End
	End

	Struct BackwardsIterator
		Field _head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End
		Method _Item:Node()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node
		End
		Property Current:T()
			Return _Item()._value
		Setter( value:T )
			_Item()._value=value
		End
		Method Bump()
			_node=_Item()._pred
		End
		Method Erase()
			_Item().Remove()
			_node=_node._pred
		End
		Method Insert( value:T )
			_node=_node._succ._InsertBefore( value )
		End
	End

	Method New()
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
	Method AddAll<C>( values:C ) Where C<>T[] And Not (C Implements IContainer<T>)
		AddAll( values.ToArray() )
	End

	Method AddAll<C>( values:C ) Where C Implements IContainer<T>
		Local copy:=New Stack<T>
		copy.AddAll( values )
		AddAll( copy.ToArray() )
	End
	Method AddAll( values:T[] )
		For Local value:=Eachin values
			Add( value )
		Next
	End
	Method All:Iterator()
		Local start:Iterator
		start._head=_head
		start._node=_head._succ
		Return start
	End
	' For `Eachin`, from the last item to the first.
	Method Backwards:BackwardsIterator()
		Local start:BackwardsIterator
		start._head=_head
		start._node=_head._pred
		Return start
	End
	Property Empty:Bool()
		Return _head._succ=_head
	End
	' The number of items.
	Method Count:Int()
		Local count:=0
		For Local value:=Eachin Self
			count+=1
		Next
		Return count
	End
	Method Clear()
		_head._succ=_head
		_head._pred=_head
	End
	Method _Item:Node( node:Node )
		If node=_head _Fail( "the list is empty" )
		Return node
	End
	Property First:T()
		Return _Item( _head._succ )._value
	End
	Property Last:T()
		Return _Item( _head._pred )._value
	End
	' The node that comes before the first and after the last.
	Method HeadNode:Node()
		Return _head
	End
	Method FirstNode:Node()
		Return Empty ? Null Else _head._succ
	End
	Method LastNode:Node()
		Return Empty ? Null Else _head._pred
	End
	Method Add( value:T )
		_head._InsertBefore( value )
	End
	Method AddFirst:Node( value:T )
		Return _head._succ._InsertBefore( value )
	End
	Method AddLast:Node( value:T )
		Return _head._InsertBefore( value )
	End
	Method RemoveFirst:T()
		Local value:=First
		_head._succ.Remove()
		Return value
	End
	Method RemoveLast:T()
		Local value:=Last
		_head._pred.Remove()
		Return value
	End
	Method _Find<I>:Node( walk:I,value:T )
		While Not walk.AtEnd
			If walk.Current=value Return walk._node
			walk.Bump()
		End
		Return Null
	End
	' The first node with this value, or Null.
	Method FindNode:Node( value:T )
		Return _Find( All(),value )
	End
	Method FindLastNode:Node( value:T )
		Return _Find( Backwards(),value )
	End
	Method _RemoveFound:Bool( node:Node )
		node?.Remove()
		Return node
	End
	Method Remove:Bool( value:T )
		Return _RemoveFound( FindNode( value ) )
	End
	Method RemoveLast:Bool( value:T )
		Return _RemoveFound( FindLastNode( value ) )
	End
	' Removes every item that equals the value. Gives how many.
	Method RemoveEach:Int( value:T )
		Return RemoveIf( Lambda:Bool( item:T )
			Return item=value
		End )
	End
	' Removes every item that passes the test. Gives how many.
	Method RemoveIf:Int( test:Bool( T ) )
		Local walk:=All(),removed:=0
		While Not walk.AtEnd
			If test( walk.Current ) walk.Erase();removed+=1 Else walk.Bump()
		End
		Return removed
	End
	Method ToArray:T[]()
		Local items:=New T[Count()],i:=0
		For Local value:=Eachin Self
			items[i]=value
			i+=1
		Next
		Return items
	End
	Method Sort( ascending:Int=True )
		Sort( ascending ? _Ascending<T> Else _Descending<T> )
	End
	' `compare` gives a negative number, zero or a positive one, as `<=>` does.
	' The nodes move, so each keeps its value.
	Method Sort( compare:Int( T,T ) )
		Local nodes:=New Stack<Node>,walk:=All()
		While Not walk.AtEnd
			nodes.Add( walk._node )
			walk.Bump()
		End
		_MergeSort( nodes.Data,nodes.ToArray(),0,nodes.Length,Lambda:Int( x:Node,y:Node )
			Return compare( x._value,y._value )
		End )
		nodes.Add( _head )
		Local pred:=_head
		For Local node:=Eachin nodes
			pred._succ=node
			node._pred=pred
			pred=node
		Next
	End
	Method Join:String( separator:String="" ) Where T=String
		Return separator.Join( ToArray() )
	End
End

