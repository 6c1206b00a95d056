package gbx.catalyst

import gbx.InputError
import gbx.catalogue.{Catalogue, Declaration}
import gbx.stages.Stages
import gbx.stores.HadoopSettings
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.expressions.Expression
import org.apache.spark.sql.catalyst.plans.logical.{Generate, OneRowRelation}

/** Registers the catalogue's functions as temporary functions of one session. */
object Registration {
  private val Source = "scala_udf"

  /** The function that runs a stage: its name, its settings in JSON, and then its input's columns. */
  val StageFunction = "gbx_stage"

  def register(spark: SparkSession, declaration: Declaration): Unit = {
    val name = declaration.name
    def checked(args: Seq[Expression]): Seq[Expression] = Failures.marked {
      for (problem <- declaration.arityProblem(args.length)) throw new InputError(s"$name $problem")
      args.map(Inputs.portable)
    }
    def add(as: String)(call: Seq[Expression] => Expression): Unit =
      spark.sessionState.functionRegistry.createOrReplaceTempFunction(as, args => call(checked(args)), Source)

    declaration.kind match {
      case "scalar" => add(name)(ScalarCall(name, _))
      case "aggregate" => add(name)(AggregateCall(name, _))
      case _ =>
        add(name)(GeneratorCall(name, isFlat = false, _))
        declaration.twin.foreach(add(_)(ScalarCall(name, _)))
        spark.sessionState.tableFunctionRegistry.createOrReplaceTempFunction(
          name,
          args => Generate(GeneratorCall(name, isFlat = true, checked(args)), Nil, false, None, Nil, OneRowRelation()),
          Source
        )
    }
  }

  /** The function keeps `stores`, its stages' store options, which as arguments would show in plans. */
  def registerStages(
      spark: SparkSession,
      name: String = StageFunction,
      stores: Map[String, String] = Map.empty
  ): Unit = {
    def call(args: Seq[Expression]): Expression = {
      val stage = args(0).eval(null).toString
      require(Catalogue.stages.contains(stage) && Stages.byName.contains(stage), s"There is no stage $stage.")
      StageCall(stage, args(1).eval(null).toString, HadoopSettings(spark, stores), args.drop(2).map(Inputs.portable))
    }
    spark.sessionState.functionRegistry.createOrReplaceTempFunction(name, call, Source)
  }
}
